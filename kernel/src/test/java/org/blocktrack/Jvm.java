package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs a class or a source file in a JVM of its own. */
public final class Jvm {
  public static final List<String> SIMD =
      List.of("--add-modules=jdk.incubator.vector", "--enable-native-access=ALL-UNNAMED");

  /** Only a bound on a hang. */
  private static final long PATIENCE_MINUTES = 5;

  /** The folder of the kernel's classes. */
  public static final Path KERNEL =
      Path.of(
          URI.create(Solver.class.getProtectionDomain().getCodeSource().getLocation().toString()));

  private Jvm() {}

  /** Returns all that it printed. */
  public static String run(String main, List<String> flags, String... args)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(flags);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main));
    command.addAll(List.of(args));
    Path log = Files.createTempFile("blocktrack", ".log");
    Process process =
        new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(log.toFile()).start();
    try {
      boolean ended = process.waitFor(PATIENCE_MINUTES, TimeUnit.MINUTES);
      String output = Files.readString(log);
      assertTrue(ended, "It hangs: " + output);
      assertEquals(0, process.exitValue(), main + " with " + flags + ": " + output);
      return output;
    } finally {
      process.destroyForcibly();
      Files.delete(log);
    }
  }
}
