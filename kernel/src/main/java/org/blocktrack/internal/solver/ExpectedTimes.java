package org.blocktrack.internal.solver;

import java.util.function.UnaryOperator;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.newton.NewtonCosts;
import org.blocktrack.internal.objective.LinearObjective;

/**
 * The rough time of a whole fit by Newton's method and by the best method that steps, from the
 * problem's shape alone. What a rank's Java heap could not hold takes for ever.
 *
 * @param patience the gradients of single rows after which the latter has taken clearly longer than
 *     the former would
 */
record ExpectedTimes(double newton, double stepping, double patience) {
  /** What the method that steps needs on a well-scaled problem. */
  private static final double PASSES = 40;

  private static final double ITERATIONS = 400;

  /** Every further pass that it takes makes it likelier to need many more. */
  private static final double PATIENCE = 2;

  private static final int SAMPLED_ROWS = 256;

  static ExpectedTimes of(Request request, UnaryOperator<double[]> overRanks) {
    LinearObjective linear = (LinearObjective) request.objective();
    Rows data = linear.data();
    int classes = linear.loss().margins();
    Refusals refusals = new Refusals(request);
    long newtonsHeap = NewtonCosts.heapBytesARow(classes);
    double[] sums =
        overRanks.apply(
            new double[] {
              data.count(),
              (double) data.entries(),
              data.sparse() ? 1 : 0,
              Costs.rows(data, classes, data.count()),
              squaredLengths(data),
              refusals.heapHolds(newtonsHeap) ? 0 : 1,
              // A change-over holds both for a moment.
              refusals.heapHolds(newtonsHeap + request.method().estimator().heapBytesARow(classes))
                  ? 0
                  : 1
            });
    double rows = Math.max(1, sums[0]);
    double rowNanos = Math.max(1, sums[3] / rows);
    double newton =
        new NewtonCosts(
                rows, sums[1] / rows, data.features(), classes, request.agents(), sums[2] > 0)
            .fitNanos(linear.loss().isQuadratic(), Math.sqrt(sums[4] / rows));
    double mixing =
        request
            .method()
            .mixingNanos(
                request.network().rounds().getFirst(),
                request.features(),
                request.settings().precision(),
                1);
    return new ExpectedTimes(
        sums[5] > 0 ? Double.POSITIVE_INFINITY : newton,
        PASSES * rows * rowNanos + ITERATIONS * mixing,
        sums[6] > 0 ? Double.POSITIVE_INFINITY : Math.rint(PATIENCE * newton / rowNanos));
  }

  /** Their sum, from a sample of the rows. */
  private static double squaredLengths(Rows data) {
    int stride = 1 + data.count() / SAMPLED_ROWS;
    double sum = 0;
    for (long row = 0; row < data.count(); row += stride) {
      double length = (double) (data.start((int) row + 1) - data.start((int) row));
      sum += length * length * Math.min(stride, data.count() - row);
    }
    return sum;
  }
}
