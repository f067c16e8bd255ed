package org.blocktrack;

import static org.blocktrack.Problems.assertRefused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.blocktrack.internal.graph.Modes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkTest {
  @ParameterizedTest
  @ValueSource(ints = {4, 5, 12, 256, 2560})
  void rhoMatchesItsClosedForms(int m) {
    assertEquals((1 + 2 * Math.cos(2 * Math.PI / m)) / 3, Network.ring(m).rho(), 1e-12);
    assertEquals((1 + 2 * Math.cos(Math.PI / m)) / 3, Network.path(m).rho(), 1e-12);
    assertEquals(1 - 1.0 / m, Network.star(m).rho(), 1e-12);
    assertEquals(0, Network.complete(Math.min(m, 256)).rho());
  }

  @Test
  void rhoSeesNegativeAndComplexEigenvalues() {
    assertEquals(0.8, Network.of(new double[][] {{0.1, 0.9}, {0.9, 0.1}}).rho(), 1e-12);
    assertEquals(Math.cos(Math.PI / 7), Network.directedRing(7).rho(), 1e-12);
    assertEquals(0, Network.ring(1).rho());
  }

  @Property(tries = 30, seed = "1")
  void modesRebuildTheWeightsAndAgreeWithRho(
      @ForAll @IntRange(min = 2, max = 24) int m, @ForAll long seed) {
    for (Network network :
        List.of(
            Network.random(m, 0.4, seed),
            Network.grid(m),
            Network.exponential(m),
            Network.star(m))) {
      Modes modes = Modes.of(network.topology().rounds().getFirst());
      double[][] weights = network.weights(0);
      for (int at = 0; at < m * m; at++) {
        int i = at / m;
        int j = at % m;
        double rebuilt =
            IntStream.range(0, m)
                    .mapToDouble(
                        r -> modes.shapes()[r][i] * modes.eigenvalues()[r] * modes.shapes()[r][j])
                    .sum()
                / m;
        assertEquals(weights[i][j], rebuilt, 1e-13);
      }
      assertEquals(Math.abs(modes.eigenvalues()[1]), network.rho(), 1e-9);
    }
  }

  @Test
  void repeatedEdgesAndLoopsDoNotCount() {
    assertArrayEquals(
        Network.path(3).weights(0),
        Network.undirected(3, new int[][] {{0, 1}, {1, 0}, {1, 1}, {2, 1}}).weights(0));
  }

  @Test
  void faultsAreNamed() {
    assertRefused(
        "2 components, of size 2 with agent 0, 1 with agent 2",
        () -> Network.undirected(3, new int[][] {{0, 1}}));
    assertRefused(
        "no path leads from agent 1 to agent 0", () -> Network.directed(2, new int[][] {{0, 1}}));
    assertRefused(
        "Row 0 (counted from 0) of the weights sums to 0.9",
        () -> Network.of(new double[][] {{0.5, 0.4}, {0.5, 0.6}}));
    assertRefused("Column 0", () -> Network.of(new double[][] {{0.5, 0.5}, {0.4, 0.6}}));
    assertRefused("row 0, column 0", () -> Network.of(new double[][] {{0, 1}, {1, 0}}));
    assertRefused("row 0, column 1", () -> Network.of(new double[][] {{1.5, -0.5}, {-0.5, 1.5}}));
    assertRefused("disconnected", () -> Network.of(new double[][] {{1, 0}, {0, 1}}));
    assertRefused("Raise the chance", () -> Network.random(50, 0.001, 0));
  }
}
