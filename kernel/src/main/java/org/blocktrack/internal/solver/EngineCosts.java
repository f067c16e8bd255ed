package org.blocktrack.internal.solver;

import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.objective.Problem;
import org.jspecify.annotations.Nullable;

/** The rough time of an iteration on each engine, for any blocks. */
record EngineCosts(
    Request request, Problem problem, Chebyshev chebyshev, @Nullable Boolean deferredWanted) {
  /** A default number of blocks may make an iteration this much dearer than many blocks would. */
  private static final double SLACK = 1.25;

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
        problem.gradientNanos(request.batchInForce())
            + 3 * Costs.pass(length, request.settings().precision());
    return mixingNanos(blocks) + request.method().gradients(request.agents()) * gradient;
  }

  /**
   * The smoothness of the whole is at most the sum of its blocks', so more blocks never need fewer
   * iterations. They pay only while they make an iteration cheaper.
   */
  Blocks fewestThatPay(Blocks many) {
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
        problem.reads(request.batchInForce()),
        request.settings().precision());
  }

  private Links links() {
    return request.network().rounds().getFirst();
  }
}
