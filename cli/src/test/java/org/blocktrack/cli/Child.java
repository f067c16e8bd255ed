package org.blocktrack.cli;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;

/**
 * A process that a test started, with its output in files. Closing it kills what is left of it and
 * of all that it started. Those are known by a variable that they inherit, since MPI's daemons and
 * ranks are no longer descendants once their parent has died.
 */
public final class Child implements AutoCloseable {
  public static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /** Only a bound on a hang. */
  private static final Duration PATIENCE = Duration.ofMinutes(5);

  private final String mark = "BLOCKTRACK_TEST_" + UUID.randomUUID().toString().replace('-', '_');
  private final Thread onExit = new Thread(this::kill);
  private final Process process;
  private final Path out;
  private final Path err;

  public Child(Path folder, List<?> command) throws IOException {
    out = Files.createTempFile(folder, "out", ".txt");
    err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command.stream().map(String::valueOf).toList())
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().put(mark, "1");
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /** The command that runs a class of the product or of the tests in a JVM like this one. */
  public static List<Object> java(Class<?> main, Object... args) {
    return join(
        List.of(
            JAVA,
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
    return finish(PATIENCE);
  }

  Run finish(Duration patience) throws IOException, InterruptedException {
    assertTrue(process.waitFor(patience), "It hangs: " + Files.readString(err));
    return new Run(process.exitValue(), Files.readString(out), Files.readString(err));
  }

  public static Run run(Path folder, List<?> command) throws IOException, InterruptedException {
    try (Child child = new Child(folder, command)) {
      return child.finish();
    }
  }

  /** Waits until the file has been written since the process started. */
  public void awaitWriteOf(Path file) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    while (!Files.exists(file)
        || Files.getLastModifiedTime(file).compareTo(Files.getLastModifiedTime(out)) <= 0) {
      assertTrue(process.isAlive() && System.nanoTime() < deadline, Files.readString(err));
      Thread.sleep(1);
    }
  }

  @Override
  public void close() {
    kill();
    Runtime.getRuntime().removeShutdownHook(onExit);
  }

  private void kill() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.destroyForcibly();
    // Again and again, since one may fork before it is killed.
    List<ProcessHandle> left;
    do {
      left = ProcessHandle.allProcesses().filter(this::isMarked).toList();
      left.forEach(ProcessHandle::destroyForcibly);
    } while (!left.isEmpty());
  }

  private boolean isMarked(ProcessHandle other) {
    try {
      return Files.readString(
              Path.of("/proc/" + other.pid() + "/environ"), StandardCharsets.ISO_8859_1)
          .contains(mark);
    } catch (IOException goneOrNotOurs) {
      return false;
    }
  }
}
