package org.blocktrack.validation.verify;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.blocktrack.Engine;
import org.blocktrack.Precision;
import org.blocktrack.Storage;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.Json;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.validation.reference.State;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs a fully specified case on the kernel and prints where it ends. */
@Command(
    name = "replay",
    description = "Run a fully specified case and print X and Y as JSON.",
    footer = {
      "",
      "A case is a JSON object with method, loss, mu, features, labels, owners, weights, x0,",
      "iterations and steps. It may add trackerWeights, blockSizes, blocks, batches, contacts,",
      "l1, box, damping, mixingRounds, chebyshevRounds, classes, huberDelta, rowWeights,",
      "balanced, freeIntercept, downLinks, lostMessages and expected.",
      "",
      "admm needs penalty and relaxation in place of steps. proxskip needs dualStep and",
      "communicates. choco and beer need consensusStep, and topK or quantizeBits.",
      "docs/verify.md describes each key.",
      "",
      "Examples:",
      "  blocktrack replay case.json",
      "  blocktrack replay case.json --precision float --engine deferred --storage sparse"
    })
public final class ReplayCommand implements Callable<Integer> {
  enum RowForm {
    DENSE,
    SPARSE
  }

  @SuppressWarnings("NullAway.Init")
  @Spec
  private CommandSpec spec;

  @SuppressWarnings("NullAway.Init")
  @Parameters(paramLabel = "CASE.json", description = "The case.")
  private Path file;

  @Option(
      names = "--precision",
      paramLabel = "float|double",
      description = "The type of X and Y (double).")
  private Precision precision = Precision.DOUBLE;

  @Option(
      names = "--engine",
      paramLabel = "auto|eager|deferred",
      description = "The engine (auto).")
  private Engine engine = Engine.AUTO;

  @Option(names = "--threads", paramLabel = "T", description = "The most threads to use (1).")
  private int threads = 1;

  @Option(
      names = "--storage",
      paramLabel = "dense|sparse",
      description = "How the rows are kept (dense).")
  private RowForm storage = RowForm.DENSE;

  @SuppressWarnings("UnusedVariable")
  @Option(names = "--json", description = "Changes nothing: the output is always JSON.")
  private boolean json;

  @Override
  public Integer call() throws IOException {
    try {
      return replay(CaseFile.read(file));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  private int replay(CaseFile given) {
    PrintWriter err = spec.commandLine().getErr();
    given
        .ignoredKeys()
        .forEach(
            key ->
                err.println(
                    "Warning: the key '" + key + "' is unknown for this case, and is ignored."));
    Map<String, double[][]> expected = given.expected();
    RowStorage layout =
        new RowStorage(
            precision == Precision.FLOAT ? Storage.FLOAT : Storage.DOUBLE,
            storage == RowForm.SPARSE,
            1);
    KernelCase.Result result =
        new KernelCase(given.run(), given.network(), layout)
            .builtIn(new KernelSettings(precision, engine, threads));
    State state = result.state();
    if (!Double.isFinite(state.largestEntry())) {
      throw new ArithmeticException("The case diverged. Give it smaller steps.");
    }
    Map<String, Object> report = new LinkedHashMap<>();
    report.put("x", state.x());
    report.put("y", state.y());
    boolean passed = true;
    if (!expected.isEmpty()) {
      double difference =
          state.differenceFrom(
              new State(
                  expected.getOrDefault("x", state.x()), expected.getOrDefault("y", state.y())));
      double tolerance = result.settings().tolerance();
      passed = difference <= tolerance;
      report.put("difference", difference);
      report.put("tolerance", tolerance);
      report.put("passed", passed);
      err.printf(
          Locale.ROOT,
          "The largest difference from the expected values is %.2e, %s the tolerance of %.0e.%n",
          difference,
          passed ? "within" : "past",
          tolerance);
    }
    Json.print(spec.commandLine().getOut(), report);
    return passed ? 0 : Failures.FAILED;
  }
}
