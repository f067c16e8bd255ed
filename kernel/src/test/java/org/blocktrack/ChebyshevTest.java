package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

class ChebyshevTest {
  /** With no gradients, only mixing moves the agents. */
  private static SolverBuilder consensus(Network network) {
    return Solver.builder(Objective.of(3, _ -> {}), network)
        .method(Method.DSGT)
        .steps(Steps.constant(1))
        .start(agent -> new Random(agent).doubles(3).toArray());
  }

  static Stream<Network> networks() {
    return Stream.of(
        Network.ring(2),
        Network.ring(5),
        Network.ring(50),
        Network.path(30),
        Network.star(12),
        Network.grid(40),
        Network.complete(6));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void oneAutomaticMixingKeepsTheMeanAndShrinksDisagreementEightfold(Network network) {
    try (Solver solver = consensus(network).chebyshev().build()) {
      double[] mean = solver.mean();
      double before = solver.metrics().consensus();
      solver.step();
      assertArrayEquals(mean, solver.mean(), 1e-14);
      assertTrue(solver.metrics().consensus() <= 0.12 * before);
    }
  }

  @Test
  void theRoundsGrowAsTheRingDoesAndNotAsItsSquare() {
    try (Solver small = consensus(Network.ring(20)).chebyshev().build();
        Solver large = consensus(Network.ring(200)).chebyshev().build()) {
      assertEquals(9, small.chebyshevRounds());
      assertEquals(90, large.chebyshevRounds());
    }
  }

  @ParameterizedTest
  @CsvSource({"DSGT,1,2", "AUG_DGM,2,2", "DSGD,1,1", "EXTRA,1,1", "ACC_VR,1,1"})
  void everyExchangeIsCounted(Method method, int exchanges, int matrices) {
    try (Solver solver = consensus(Network.ring(6)).method(method).chebyshev(4).build()) {
      solver.run(10);
      assertEquals(10L * 4 * exchanges, solver.rounds());
      assertEquals(10.0 * 4 * matrices * 12 * 3, solver.numbersSent());
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"DIGING", "AUG_DGM", "S_DIGING", "EXTRA", "NETWORK_DANE"})
  @Tag("slow")
  void aSlowRingNeedsFarFewerIterations(Method method) {
    SolverBuilder builder =
        Solver.builder(Problems.logistic(120, 8), Network.ring(30)).method(method);
    assertTrue(
        3 * Problems.iterationsTo(1e-9, builder.chebyshev())
            < Problems.iterationsTo(
                1e-9, Solver.builder(Problems.logistic(120, 8), Network.ring(30)).method(method)));
  }

  @Test
  void whatCannotBeAcceleratedIsRefused() {
    Problems.assertRefused(
        "gsgt cannot use Chebyshev",
        consensus(Network.ring(4)).method(Method.GSGT).chebyshev()::build);
    Problems.assertRefused(
        "symmetric",
        consensus(Network.directedRing(4)).method(Method.PUSH_PULL).chebyshev(2)::build);
    Problems.assertRefused(
        "no Chebyshev", consensus(Network.ring(4)).engine(Engine.DEFERRED).chebyshev(2)::build);
    Problems.assertRefused("from 1", () -> consensus(Network.ring(4)).chebyshev(0));
    Problems.assertRefused("below 1", () -> consensus(Network.ring(4)).chebyshev(2, 0, 1));
  }
}
