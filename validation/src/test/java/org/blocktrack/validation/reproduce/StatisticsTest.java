package org.blocktrack.validation.reproduce;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.cli.report.Interval;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  private static Interval interval(double... values) {
    return Interval.of(Ensemble.LEVEL, values);
  }

  @Test
  void intervalsAreStudents() {
    // The tabulated 95% point for 4 degrees of freedom is 2.131847.
    Interval interval = interval(1, 2, 3, 4, 5);
    assertEquals(3 + 2.131847 * Math.sqrt(0.5), interval.high(), 1e-6);
    assertEquals("[1.4926, 4.5074]", NumberText.of(interval));
    assertEquals("2.0000e-7", NumberText.of(interval(2e-7)));
    assertEquals("diverged", NumberText.of(interval(1, Double.NaN)));
  }

  @Test
  void theSearchFindsTheBottomOfABowlBesideDivergence() {
    StepSchedule best =
        new StepSearch(
                1000,
                step ->
                    step.first() > 0.5
                        ? Double.NaN
                        : Math.hypot(Math.log10(step.first()) + 1.5, Math.log10(step.offset()) - 1))
            .best();
    assertEquals(Math.pow(10, -1.5), best.first(), 1e-12);
    assertEquals(10, best.offset(), 1e-12);
  }

  @Test
  void theSearchEndsWhereEveryStepIsBetterThanTheLast() {
    assertEquals(1000, new StepSearch(10, step -> -step.first()).best().first(), 1e-9);
  }

  @Test
  void budgetsAreEqualInWorkOrInRows() {
    Problem mnist =
        new Problem("MNIST", ExperimentSizes.PAPER.mnist(), Objective.external(784), 0, 0);
    PaperSetting setting = new PaperSetting(mnist, 5);
    assertEquals(
        List.of(10_000L, 714L, 7L),
        Comparison.METHODS.stream()
            .map(method -> Budget.WORK.iterations(setting, method))
            .toList());
    assertEquals(10_000, Budget.ROWS.iterations(setting, Method.DSGT));
    assertEquals(100, Budget.ROWS.iterations(setting, Method.ATC));
  }
}
