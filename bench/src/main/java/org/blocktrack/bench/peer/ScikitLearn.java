package org.blocktrack.bench.peer;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Runs softmax.py as a whole process, on all cores. */
public final class ScikitLearn {
  /** The search for the fewest iterations that reach the gap starts here, and goes up by a step. */
  private static final int FEWEST = 100;

  private static final int STEP = 5;
  private static final int MOST = 200;

  private ScikitLearn() {}

  public static Optional<String> missing() {
    return Python.missing("sklearn", "scikit-learn");
  }

  /** The command that stops as soon as the gap is truly met, which a user could not know. */
  public static List<String> softmaxOnMnist(Path folder) {
    for (int iterations = FEWEST; iterations <= MOST; iterations += STEP) {
      List<String> command = command(folder, iterations);
      if (ExternalPrograms.works(
          Stream.concat(command.stream(), Stream.of("check")).toArray(String[]::new))) {
        return command;
      }
    }
    throw new IllegalStateException(
        "scikit-learn did not reach the gap in " + MOST + " iterations.");
  }

  private static List<String> command(Path folder, int iterations) {
    try {
      return List.of(
          Python.with("sklearn").orElseThrow(),
          "-c",
          ExternalPrograms.source("softmax.py"),
          folder.toString(),
          Integer.toString(iterations));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
