package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Split;
import org.blocktrack.model.internal.data.TargetRun;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** The optima are from scikit-learn 1.9 and SciPy 1.17. The agents are split by label. */
@Tag("slow")
class PublicOptimaTest {
  private static final String FREE = " --standardize --free-intercept";
  private static final String WINE = "csv/winequality-red.csv --loss softmax --mu 1e-3" + FREE;
  private static final String HUBER =
      "csv/housing.data --loss huber --huber-delta 2 --mu 1e-2" + FREE;

  static Stream<Arguments> problems() {
    return Stream.of(
        Arguments.of(WINE, 0.9216175773266482),
        Arguments.of(WINE + " --class-weights balanced", 1.080950272228865),
        Arguments.of("libsvm/a9a --loss squared-hinge --mu 1e-3", 0.4238882285841388),
        Arguments.of("libsvm/a9a --l1 2e-3 --free-intercept --mu 1e-3", 0.3679583028550228),
        Arguments.of(HUBER, 4.725861875271569),
        Arguments.of(HUBER + " --box -1,2", 5.57509479598865),
        Arguments.of(
            "csv/housing.data --loss squared --free-intercept --mu 1e-2", 11.433585533981425),
        Arguments.of(
            "csv/pima-indians-diabetes.csv --weight-column 1 --mu 1e-2" + FREE, 0.5552746840003311),
        Arguments.of(
            "csv/breast-cancer-wisconsin.data --drop 1 --one-hot 2,3,4,5,6,7,8,9,10"
                + " --free-intercept --mu 1e-2",
            0.14483730549227222));
  }

  private static JsonNode fit(String problem, Object... options) {
    String[] words = problem.split(" ", -1);
    List<Object> command =
        new ArrayList<>(
            List.of("fit", SharedFiles.path("data/" + words[0]), "--split", "by-label", "--json"));
    command.addAll(Arrays.asList(words).subList(1, words.length));
    return Run.of(Child.join(command, options).toArray()).json();
  }

  @ParameterizedTest
  @MethodSource("problems")
  void autoReachesTheOptimum(String problem, double optimum) {
    assertEquals(
        optimum,
        fit(problem, "--method", "auto", "--tolerance", 1e-9).get("objective").asDouble(),
        1e-9);
  }

  @ParameterizedTest
  @MethodSource("problems")
  void theBoundHoldsOnTheWayThere(String problem, double optimum) {
    boolean proximal = problem.contains("--l1") || problem.contains("--box");
    for (String method :
        proximal ? List.of("extra", "nids", "exact-diffusion") : List.of("drbsgt", "dsgt")) {
      JsonNode result = fit(problem, "--method", method, "--iterations", 100);
      double gap = result.get("objective").asDouble() - optimum;
      assertTrue(gap > 0 && gap <= result.get("gapBound").asDouble(), method + ": " + result);
    }
  }

  @Test
  void sparseSoftmaxReachesTheOptimum() {
    autoReachesTheOptimum(
        "libsvm/news20-multiclass.gz --rows 200 --loss softmax --agents 2", 1.309009155848633);
  }

  @Test
  void theHostsLossReachesTheOptimum() {
    DataRequest request = DataRequest.of(SharedFiles.path("data/csv/housing.data"));
    request.recipe.standardize = true;
    request.recipe.intercept = true;
    request.recipe.split = Split.parse("by-label");
    try (Dataset data = request.load(new TargetRun(false, false, 5, 0))) {
      Objective pseudoHuber =
          Objective.ofMargin(
              data.samples(),
              (z, v) -> Math.hypot(1, z - v),
              (z, v) -> (z - v) / Math.hypot(1, z - v),
              1,
              1e-2);
      try (Solver solver =
          Solver.builder(data.shard(pseudoHuber.withFreeIntercept()), Network.ring(5))
              .method(Method.AUTO)
              .build()) {
        assertEquals(Stop.CONVERGED, solver.run(100_000, 1e-9).stop());
        assertEquals(3.570846035376344, solver.metrics().objective(), 1e-9);
      }
    }
  }
}
