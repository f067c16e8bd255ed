package org.example.consumer;

import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.Solver;

/** Starts a process for each {@link Agent}, and holds them to one process that has all five. */
final class FiveProcesses {
  private static final int ITERATIONS = 1000;

  private FiveProcesses() {}

  static void run() throws IOException {
    List<Process> agents = new ArrayList<>();
    try (Solver whole = Agent.holding(0, Agent.AGENTS).build()) {
      for (int agent = 0; agent < Agent.AGENTS; agent++) {
        agents.add(start(agent));
      }
      for (int agent = 0; agent < Agent.AGENTS; agent++) {
        try (BufferedWriter input = agents.get(agent).outputWriter(StandardCharsets.UTF_8)) {
          input.write(lineOf(agents.get((agent + 1) % Agent.AGENTS)) + "\n");
        }
      }
      whole.run(ITERATIONS);
      for (int agent = 0; agent < Agent.AGENTS; agent++) {
        Check.that(
            Agent.state(whole, agent).equals(lineOf(agents.get(agent))),
            "Agent " + agent + " ended elsewhere over sockets.");
      }
      IO.println("five processes over sockets: the bits of one");
    } finally {
      agents.forEach(Process::destroy);
    }
  }

  private static Process start(int agent) throws IOException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(List.of("--add-modules", "jdk.incubator.vector"));
    Module module = Agent.class.getModule();
    command.addAll(
        module.isNamed()
            ? List.of(
                "-p",
                System.getProperty("jdk.module.path"),
                "-m",
                module.getName() + "/" + Agent.class.getName())
            : List.of("-cp", System.getProperty("java.class.path"), Agent.class.getName()));
    command.addAll(List.of(Integer.toString(agent), Integer.toString(ITERATIONS)));
    return new ProcessBuilder(command).redirectError(ProcessBuilder.Redirect.INHERIT).start();
  }

  private static String lineOf(Process agent) throws IOException {
    return String.valueOf(agent.inputReader(StandardCharsets.UTF_8).readLine());
  }
}
