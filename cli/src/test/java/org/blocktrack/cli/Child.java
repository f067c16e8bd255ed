package org.blocktrack.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** A process that a test started, with its output in files. Closing it kills what is left of it. */
public final class Child implements AutoCloseable {
  /** Only a bound on a hang. */
  private static final long PATIENCE_SECONDS = 300;

  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path folder, List<?> command) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    process =
        new ProcessBuilder(command.stream().map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
  }

  /** The command that runs a class of the product or of the tests in a JVM like this one. */
  public static List<Object> java(Class<?> main, Object... args) {
    return join(
        List.of(
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "--add-modules=jdk.incubator.vector",
            "--enable-native-access=ALL-UNNAMED",
            "-XX:+UseSerialGC",
            "-cp",
            System.getProperty("java.class.path"),
            main.getName()),
        args);
  }

  public static List<Object> join(List<?> first, Object... more) {
    return Stream.<Object>concat(first.stream(), Stream.of(more)).toList();
  }

  public Process process() {
    return process;
  }

  public Run finish() throws IOException, InterruptedException {
    assertTrue(
        process.waitFor(PATIENCE_SECONDS, TimeUnit.SECONDS), "It hangs: " + Files.readString(err));
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  public static Run run(Path folder, List<?> command) throws IOException, InterruptedException {
    try (Child child = new Child(folder, command)) {
      return child.finish();
    }
  }

  /** Waits until the file has been written since the process started. */
  public void awaitWriteOf(Path file) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(PATIENCE_SECONDS);
    while (!Files.exists(file)
        || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(out)) <= 0) {
      assertTrue(process.isAlive() && System.nanoTime() < deadline, Files.readString(err));
      Thread.sleep(1);
    }
  }

  @Override
  public void close() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
  }
}
