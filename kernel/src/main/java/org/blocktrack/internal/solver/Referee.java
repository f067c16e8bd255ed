package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.newton.Certificate;
import org.blocktrack.internal.newton.NewtonSearch;
import org.blocktrack.internal.objective.Problem;
import org.jspecify.annotations.Nullable;

/** Judges another method's point by Newton's model of it. Its methods are collective. */
final class Referee {
  /** An estimate takes about so many evaluations of the objective. */
  static final int PASSES = 8;

  private static final int STEPS_AHEAD = 60;

  private final Request request;
  private final Resources resources;
  private final Problem problem;
  private @Nullable NewtonSearch search;
  private boolean lookedAhead;

  Referee(Request request, Resources resources, Problem problem) {
    this.request = request;
    this.resources = resources;
    this.problem = problem;
  }

  /** One that has found no optimum stays where it found that. */
  NewtonSearch at(MemorySegment mean) {
    if (search == null) {
      search = NewtonCourse.searchFor(request, resources, problem);
    }
    if (!search.isUnbounded()) {
      search.read(mean);
      search.start(false);
    }
    return search;
  }

  double estimateAt(MemorySegment mean) {
    NewtonSearch placed = at(mean);
    double gap = new Certificate(placed).standing().gap();
    // A method that steps would take for ever to show that there is no optimum, so this looks ahead
    // once.
    if (!lookedAhead
        && Double.isInfinite(gap)
        && problem.linear().orElseThrow().loss().canRecede()) {
      lookedAhead = true;
      for (int step = 0; step < STEPS_AHEAD; step++) {
        placed.step();
      }
    }
    return gap;
  }

  Optional<Ending> lackOfOptimum(long now) {
    return problem
        .linear()
        .filter(_ -> search != null && search.isUnbounded())
        .map(model -> Ending.noOptimum(now, model.loss()));
  }
}
