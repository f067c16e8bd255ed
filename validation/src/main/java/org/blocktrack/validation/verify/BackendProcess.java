package org.blocktrack.validation.verify;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.blocktrack.Backend;
import tools.jackson.databind.json.JsonMapper;

/** The checks on one backend. A JVM keeps its backend for life, so each gets a JVM of its own. */
final class BackendProcess {
  private static final String MARK = "report ";

  /**
   * Compiling takes most of a short run, and these shorten it. The backend that makes the longest
   * run is the one that this machine uses, so it keeps the JIT as users have it.
   */
  private static final List<String> QUICKER_JIT =
      List.of(
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:FreqInlineSize=35",
          "-XX:InlineSmallCode=500",
          "-XX:LoopUnrollLimit=0",
          "-XX:-UseSuperWord");

  private BackendProcess() {}

  /** Takes the seed, the number of cases and whether to make the longest run. Prints one line. */
  public static void main(String[] args) {
    // A verify that is killed must not leave these processes running.
    var _ =
        ProcessHandle.current()
            .parent()
            .map(parent -> parent.onExit().thenRun(() -> System.exit(1)));
    CheckCollector collector = new CheckCollector();
    RandomGenerator random = new SplittableRandom(Long.parseLong(args[0]));
    LongRuns longRuns = new LongRuns(collector, new SplittableRandom(random.nextLong()));
    int cases = Integer.parseInt(args[1]);
    new RandomChecks(collector, random).run(cases);
    new PassChecks(collector, random).run(cases);
    // Once short runs differ, long ones would only keep the user waiting.
    if (collector.passed()) {
      longRuns.idleBlocks();
      if (Boolean.parseBoolean(args[2])) {
        longRuns.million();
      }
    }
    PrintWriter out = new PrintWriter(System.out, true, StandardCharsets.UTF_8);
    out.println(
        MARK + JsonMapper.shared().writeValueAsString(collector.report(Backend.current().name())));
  }

  /** With {@code plain} it checks the loops that run until the vector ones are compiled. */
  static BackendReport launch(String backend, boolean plain, long seed, int cases, boolean longest)
      throws IOException, InterruptedException {
    String name = backend.equals("scalar") ? backend : "simd-" + backend;
    Process process =
        new ProcessBuilder(command(backend, plain, seed, cases, longest))
            .redirectErrorStream(true)
            .start();
    try (InputStream in = process.getInputStream()) {
      String output = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      int status = process.waitFor();
      Optional<String> line = output.lines().filter(text -> text.startsWith(MARK)).findFirst();
      if (status != 0 || line.isEmpty()) {
        return BackendReport.broken(
            name, "Its JVM ended with status " + status + ":\n" + output.strip());
      }
      BackendReport report =
          JsonMapper.shared().readValue(line.get().substring(MARK.length()), BackendReport.class);
      return report.backend().equals(name)
          ? report
          : BackendReport.broken(name, "The JVM ran " + report.backend() + " instead.");
    } finally {
      process.destroy();
    }
  }

  private static List<String> command(
      String backend, boolean plain, long seed, int cases, boolean longest) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    if (!longest) {
      command.addAll(QUICKER_JIT);
    }
    Collections.addAll(
        command,
        "--add-modules=jdk.incubator.vector",
        "--enable-native-access=ALL-UNNAMED",
        "-XX:+UseSerialGC",
        // So that threads are tried on a machine with few cores too.
        "-XX:ActiveProcessorCount=3",
        "-Dblocktrack.backend=" + backend,
        "-Dblocktrack.loops=" + (plain ? "plain" : "vector"),
        "-Dblocktrack.fma=" + Backend.current().fma(),
        "-cp",
        System.getProperty("java.class.path"),
        BackendProcess.class.getName(),
        Long.toString(seed),
        Integer.toString(cases),
        Boolean.toString(longest));
    return command;
  }
}
