package org.blocktrack.bench.suite;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.model.internal.text.BadInputException;

/** Every suite, in the order of the report. */
public final class Suites {
  /** The rows of a quick run, as a pattern. */
  public static final String QUICK =
      "^steps/(A|B5|B10) |^quadratic/\\d+ blocks/|^peers/(A|B5|C|D) float/";

  private Suites() {}

  /**
   * Describes the suites, and makes no data yet.
   *
   * @param data the folder of public data sets, or the empty path
   */
  public static List<Suite> suites(Path data) {
    return List.of(
        WorkloadSuites.steps(),
        QuadraticSuite.iterations(),
        WorkloadSuites.peers(),
        WorkloadSuites.threads(),
        WorkloadSuites.phases(),
        ModelSuites.losses(),
        ModelSuites.softmax(),
        SweepSuites.bytes(data),
        SweepSuites.sweeps(),
        SweepSuites.backends(),
        ScalingSuite.suite(),
        LongRunSuites.converged(),
        LongRunSuites.polluted(),
        EngineSuites.deferred(),
        EngineSuites.auto(),
        SweepSuites.methods(),
        LinkSuites.links(),
        LinkSuites.passes(),
        ArenaSuite.suite(),
        PredictionSuite.suite(),
        ResolveSuite.suite(),
        AccuracySuites.blocks(data),
        QuadraticSuite.ridge(data),
        AccuracySuites.liblinear(data),
        StatisticsSuite.suite(data),
        ProcessSuite.suite(data));
  }

  public static Suite named(String name, Path data) {
    List<Suite> suites = suites(data);
    return suites.stream()
        .filter(suite -> suite.name().equalsIgnoreCase(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--suite: there is no suite '%s'; use %s"
                        .formatted(
                            name,
                            suites.stream().map(Suite::name).collect(Collectors.joining(", ")))));
  }
}
