package org.blocktrack.bench.peer;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.invoke.MethodHandle;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Finds and runs the programs that peers need. */
public final class ExternalPrograms {
  private ExternalPrograms() {}

  /** Whether the command exists and ends well. */
  public static boolean works(String... command) {
    try {
      run(List.of(command));
      return true;
    } catch (IOException e) {
      return false;
    }
  }

  public static void run(List<String> command) throws IOException {
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (InputStream output = process.getInputStream()) {
      String text = new String(output.readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IOException(command.getFirst() + " failed: " + text);
      }
    }
  }

  /** With one more argument, a script fails unless it has met the gap. */
  static List<String> firstToPass(Stream<List<String>> commands, String check) {
    return commands
        .filter(
            command ->
                works(Stream.concat(command.stream(), Stream.of(check)).toArray(String[]::new)))
        .findFirst()
        .orElseThrow(() -> new IllegalStateException("The peer did not reach the gap."));
  }

  /** Has an interpreter run a script that is among the resources. */
  static List<String> command(String interpreter, String script, Object... arguments) {
    try {
      Path file = Files.createTempFile("blocktrack-", script);
      file.toFile().deleteOnExit();
      Files.writeString(file, source(script));
      return Stream.concat(Stream.of(interpreter, file), Stream.of(arguments))
          .map(String::valueOf)
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String source(String resource) throws IOException {
    try (InputStream in =
        Objects.requireNonNull(ExternalPrograms.class.getResourceAsStream(resource))) {
      return new String(in.readAllBytes(), StandardCharsets.UTF_8);
    }
  }

  /** A function that never calls back, so that the JVM can skip its usual transition. */
  @SuppressWarnings("restricted")
  static MethodHandle downcall(FunctionDescriptor signature) {
    return Linker.nativeLinker().downcallHandle(signature, Linker.Option.critical(false));
  }

  static IllegalStateException failed(Throwable cause) {
    return new IllegalStateException("A native call failed.", cause);
  }
}
