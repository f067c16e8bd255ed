package org.blocktrack.validation.reference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReferenceTest {
  @Test
  void importsNothingFromTheKernel() throws IOException {
    Path folder =
        Path.of(
            System.getProperty("blocktrack.root"),
            "validation/src/main/java/org/blocktrack/validation/reference");
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        assertEquals(
            List.of("package org.blocktrack.validation.reference;"),
            Files.readAllLines(file).stream()
                .filter(line -> line.contains("org.blocktrack"))
                .toList(),
            file.toString());
      }
    }
  }

  /** Agent 0 keeps its block and agent 1 changes its own, so one iteration takes all four cases. */
  @Test
  void algorithmOneMatchesAnIterationWorkedOnPaper() {
    double[][] w = {{0.75, 0.25}, {0.25, 0.75}};
    Choices choices =
        new Choices(new int[] {1, 1}, new int[][] {{0, 0}, {0, 1}}, new int[0][][], new int[0][]);
    Drbsgt algorithm = new Drbsgt((_, _, x) -> x, choices, new double[][] {{8, 4}, {16, 12}});
    assertArrayEquals(new double[][] {{8, 0}, {16, 0}}, algorithm.state().y());
    algorithm.iterate(0.5, w);
    assertArrayEquals(new double[][] {{5, 6}, {7, 10}}, algorithm.state().x());
    assertArrayEquals(new double[][] {{10 + 5 - 8, 0}, {14 - 16, 10}}, algorithm.state().y());
    for (Drbsgt.Branch branch : Drbsgt.Branch.values()) {
      assertEquals(1, algorithm.taken(branch));
    }
  }

  /** No trajectory from another library pins this twin, but its limit is known. */
  @Test
  void rFastReachesTheOptimumOnADirectedRingThatLosesMessages() {
    int iterations = 600;
    int[][][] lost = new int[iterations][][];
    Arrays.setAll(lost, k -> new int[][] {{k % 3, (k + 1) % 3}});
    double[] steps = new double[iterations];
    Arrays.fill(steps, 0.3);
    Case run =
        new Case(
            "r-fast",
            LinearProblem.of(
                new RowLoss("squared", 1, 1),
                0,
                new double[][] {{1}, {1}, {1}},
                new double[] {1, 2, 6},
                new int[] {0, 1, 2},
                3),
            Graphs.byDegree(3, (i, j) -> j == (i + 1) % 3),
            new double[][] {{5}, {0}, {-1}},
            steps,
            new Choices(new int[] {1}, new int[0][], new int[0][][], new int[0][]),
            new Traffic(new boolean[0], new int[0][][], lost),
            MethodParameters.NONE);
    assertEquals(
        0,
        Matrices.largestDifference(Reference.run(run).x(), new double[][] {{3}, {3}, {3}}),
        1e-10);
  }

  @Test
  void topKeepsTheFirstOfEqualsAndSeesOnlyTiesAtItsEdge() {
    double[] row = {1, -3, 2, -2, 1};
    assertArrayEquals(new double[] {0, -3, 2, 0, 0}, new Compressor.Top(2).apply(row));
    assertTrue(new Compressor.Top(2).isNearTie(row, 1e-6));
    assertFalse(new Compressor.Top(3).isNearTie(row, 1e-6));
    assertFalse(new Compressor.Top(2).isNearTie(new double[] {1, 0, 0}, 1e-6));
  }

  @Test
  void quantisingRoundsToLevelsAndSeesEntriesBetweenTwo() {
    double[] row = {-6, 2.9, -3.2, 0.4};
    assertArrayEquals(new double[] {-6, 2, -4, 0}, new Compressor.Quantize(3).apply(row));
    assertTrue(new Compressor.Quantize(3).isNearTie(row, 0.15));
    assertFalse(new Compressor.Quantize(3).isNearTie(row, 0.05));
  }

  @Test
  void anEntryThatIsNotANumberIsInfinitelyFar() {
    assertEquals(
        Double.POSITIVE_INFINITY,
        Matrices.largestDifference(new double[][] {{Double.NaN, 1}}, new double[][] {{0, 0}}));
  }
}
