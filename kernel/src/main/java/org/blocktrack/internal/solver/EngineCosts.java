package org.blocktrack.internal.solver;

import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.simd.RowKernels;
import org.jspecify.annotations.Nullable;

/** The rough time of an iteration on each engine, for any blocks. */
record EngineCosts(
    Request request, Problem problem, Chebyshev chebyshev, @Nullable Boolean deferredWanted) {
  /** A default number of blocks may make an iteration this much dearer than many blocks would. */
  private static final double SLACK = 1.25;

  /** All of a quadratic's blocks in turn may take this much longer than one whole iteration. */
  private static final double SWEEP_SLACK = 1.5;

  private static final int SHORTEST_BLOCK = 2 * RowKernels.DOT_ROWS;

  EngineCosts {
    boolean may = new Refusals(request).mayDefer(chebyshev, Boolean.TRUE.equals(deferredWanted));
    deferredWanted = may ? deferredWanted : Boolean.FALSE;
  }

  boolean defers(Blocks blocks) {
    return deferredWanted != null ? deferredWanted : deferredNanos(blocks) < eagerNanos();
  }

  /** Without the gradients. */
  double mixingNanos(Blocks blocks) {
    return defers(blocks) ? deferredNanos(blocks) : eagerNanos();
  }

  double stepNanos(Blocks blocks) {
    int length = request.method().estimator().inBlocks() ? blocks.longest() : request.features();
    double gradient =
        problem.gradientNanos(request.batchInForce()) * shareRead(blocks)
            + 3 * Costs.pass(length, request.settings().precision());
    return mixingNanos(blocks) + request.method().gradients(request.agents()) * gradient;
  }

  /** Of what a whole gradient reads. */
  private double shareRead(Blocks blocks) {
    return problem.isQuadratic() && request.method().estimator().inBlocks()
        ? (double) blocks.longest() / request.features()
        : 1;
  }

  /** The default blocks, where the solver chooses the steps too. */
  Blocks thatPay(Blocks usual) {
    return problem.isQuadratic() ? mostThatPay(usual) : fewestThatPay(usual);
  }

  /** Smaller blocks of a quadratic allow longer steps, so they pay until a sweep becomes dearer. */
  private Blocks mostThatPay(Blocks usual) {
    double whole = stepNanos(Blocks.even(request.features(), 1));
    for (int count = Math.ceilDiv(request.features(), SHORTEST_BLOCK);
        count > 2;
        count = Math.ceilDiv(count, 2)) {
      Blocks many = Blocks.even(request.features(), count);
      if (count * stepNanos(many) <= SWEEP_SLACK * whole) {
        return many;
      }
    }
    return Blocks.even(request.features(), Math.min(2, usual.count()));
  }

  /**
   * The smoothness of the whole is at most the sum of its blocks', so more blocks never need fewer
   * iterations. They pay only while they make an iteration cheaper.
   */
  private Blocks fewestThatPay(Blocks many) {
    for (int count = 2; count < many.count(); count *= 2) {
      Blocks few = Blocks.even(request.features(), count);
      if (stepNanos(few) <= SLACK * stepNanos(many)) {
        return few;
      }
    }
    return many;
  }

  private double eagerNanos() {
    return request
        .method()
        .mixingNanos(
            links(), request.features(), request.settings().precision(), chebyshev.rounds());
  }

  private double deferredNanos(Blocks blocks) {
    return Costs.deferred(
        links(),
        request.network().spectrum().rho(),
        blocks,
        problem.reads(request.batchInForce()) * shareRead(blocks),
        request.settings().precision());
  }

  private Links links() {
    return request.network().rounds().getFirst();
  }
}
