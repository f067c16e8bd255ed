package org.blocktrack.cli.command;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.blocktrack.cli.Run;

/** Small files in a folder, and commands that name them. */
record Tables(Path folder) {
  /** A slash between blanks ends a line. */
  Tables with(String name, String text) {
    try {
      Files.writeString(folder.resolve(name), text.replace(" / ", "\n") + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return this;
  }

  /** A word that starts with @ is a file of the folder. */
  Run run(String command) {
    return Run.of(
        Stream.of(command.split(" "))
            .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
            .toArray());
  }

  Run fit(String options) {
    return run("fit --method auto --json --mu 1/N --free-intercept --tolerance 1e-12 " + options);
  }

  double optimum(String options) {
    return fit(options).json().get("objective").asDouble();
  }
}
