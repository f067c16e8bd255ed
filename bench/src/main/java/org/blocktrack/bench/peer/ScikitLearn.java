package org.blocktrack.bench.peer;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Commands that run scikit-learn as a whole process. Each stops as soon as the gap is truly met,
 * which a user could not know.
 */
public final class ScikitLearn {
  private static final String NEWS_OPTIMUM = "0.20370589";

  private ScikitLearn() {}

  public static Optional<String> missing() {
    return Python.missing("sklearn", "scikit-learn");
  }

  public static List<String> softmaxOnMnist(Path folder) {
    return ExternalPrograms.firstToPass(
        IntStream.iterate(100, most -> most <= 200, most -> most + 5)
            .mapToObj(most -> Python.command("sklearn", "softmax.py", folder, most)),
        "check");
  }

  public static List<String> softmaxOnNews(Path file, String solver) {
    return ExternalPrograms.firstToPass(
        Stream.of(1e-4, 5e-5, 3e-5, 2e-5, 1e-5, 5e-6, 3e-6, 2e-6, 1e-6)
            .map(tolerance -> Python.command("sklearn", "news.py", file, solver, tolerance)),
        NEWS_OPTIMUM);
  }
}
