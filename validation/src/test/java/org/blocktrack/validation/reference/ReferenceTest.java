package org.blocktrack.validation.reference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    Drbsgt algorithm = new Drbsgt((_, _, x) -> x, choices, w, new double[][] {{8, 4}, {16, 12}});
    assertArrayEquals(new double[][] {{8, 0}, {16, 0}}, algorithm.state().y());
    algorithm.iterate(0.5);
    assertArrayEquals(new double[][] {{5, 6}, {7, 10}}, algorithm.state().x());
    assertArrayEquals(new double[][] {{10 + 5 - 8, 0}, {14 - 16, 10}}, algorithm.state().y());
    for (Drbsgt.Branch branch : Drbsgt.Branch.values()) {
      assertEquals(1, algorithm.taken(branch));
    }
  }

  @Test
  void anEntryThatIsNotANumberIsInfinitelyFar() {
    assertEquals(
        Double.POSITIVE_INFINITY,
        Matrices.largestDifference(new double[][] {{Double.NaN, 1}}, new double[][] {{0, 0}}));
  }
}
