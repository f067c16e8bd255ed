package org.blocktrack.model.internal.tune;

import java.util.Arrays;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * Which strength to choose, and how.
 *
 * @param ofL1 whether it is λ, and not μ
 * @param grid the values to try, the largest first, or none to work them out
 */
public record Plan(boolean ofL1, int folds, double[] grid) {
  public static final int USUAL_FOLDS = 5;

  public Plan {
    BadInputException.unless(folds >= 2, "--folds is " + folds + "; give at least 2");
    BadInputException.unless(
        Arrays.stream(grid).allMatch(value -> value > 0 && Double.isFinite(value)),
        "--grid has a value that is not positive; give strengths above 0");
    grid =
        Arrays.stream(grid).map(value -> -value).sorted().distinct().map(value -> -value).toArray();
  }

  @Override
  public String toString() {
    return name()
        + " in "
        + folds
        + " folds"
        + (grid.length == 0 ? "" : " over " + Arrays.toString(grid));
  }

  public String name() {
    return ofL1 ? "l1" : "mu";
  }

  Task at(double strength, Task task) {
    return ofL1
        ? task.with(task.penalty().mu(), strength)
        : task.with(strength, task.penalty().l1());
  }

  public double strengthOf(PathPoint point) {
    return ofL1 ? point.l1() : point.mu();
  }
}
