package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say where results go. */
final class OutputOptions {
  @Option(
      names = "--test",
      paramLabel = "FILE",
      description = "Held-out rows to measure the model on.")
  private @Nullable Path test;

  @Option(
      names = "--test-labels",
      paramLabel = "FILE",
      description = "The labels of the test rows, if their file has none.")
  private @Nullable Path testLabels;

  @Option(names = "--trace", paramLabel = "FILE.csv", description = "Write the course of the run.")
  @Nullable Path trace;

  @Option(
      names = "--report",
      paramLabel = "FILE.html",
      description = "Write a page with plots of the run.")
  @Nullable Path report;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  boolean traces() {
    return trace != null || report != null;
  }

  /** Refuses, before any work, outputs that cannot be written, and returns all of them. */
  List<Path> check(ProblemOptions problem, Stream<Path> otherOutputs) {
    if (testLabels != null && test == null) {
      throw new BadInputException("--test-labels needs --test FILE");
    }
    List<Path> all =
        Stream.concat(Stream.of(trace, report).filter(Objects::nonNull), otherOutputs).toList();
    Arguments.checkOutputs(all, inputs(problem));
    return all;
  }

  List<Path> inputs(ProblemOptions problem) {
    List<Path> inputs = new ArrayList<>(problem.files());
    Stream.of(test, testLabels).filter(Objects::nonNull).forEach(inputs::add);
    return inputs;
  }

  @Nullable TestSet loadTest(ProblemOptions options, Problem problem, Job job) {
    if (test == null) {
      return null;
    }
    Dataset rows = options.data.loadTest(test, testLabels, problem.dataset().preprocessing());
    rows.summary().warnings().forEach(job::warn);
    return new TestSet(rows);
  }

  /** Prints aligned names and values; a value may have several lines. */
  static void print(PrintWriter out, Map<String, String> facts) {
    facts.forEach(
        (name, value) ->
            out.printf(
                Locale.ROOT,
                "%-10s %s%n",
                name,
                value.replace("\n", System.lineSeparator() + " ".repeat(11))));
    out.flush();
  }
}
