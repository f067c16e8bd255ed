package org.blocktrack.validation.reproduce;

import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;

/** A problem shared among a number of agents: a column of the paper's figure and table. */
record PaperSetting(Problem problem, int agents) {
  String name() {
    return problem.name() + ", m = " + agents;
  }

  /** Measures at iterations 0, 1, 3, 7, 15 and so on, since that costs more than the steps. */
  Trace trace(RunSpec spec, long seed) {
    Trace trace = new Trace();
    try (Solver solver = solver(spec, seed)) {
      solver.run(
          spec.iterations(),
          0,
          running -> {
            trace.record(running);
            return running.iteration() + 1;
          });
      trace.record(solver);
    }
    return trace;
  }

  /** The worst objective at four points late in a run, so that one lucky landing does not count. */
  double lateObjective(RunSpec spec, long seed) {
    long spacing = spec.iterations() / 20;
    try (Solver solver = solver(spec, seed)) {
      double worst = 0;
      for (int left = 3; left >= 0; left--) {
        solver.run(spec.iterations() - left * spacing - solver.iteration());
        worst = Math.max(worst, solver.metrics().objective());
      }
      return worst;
    }
  }

  private Solver solver(RunSpec spec, long seed) {
    double[] start = problem.startingPoint();
    SolverBuilder builder =
        Solver.builder(problem.objective(), spec.graph().of(agents))
            .method(spec.method())
            .steps(spec.step().schedule())
            .start(_ -> start)
            .precision(Precision.FLOAT)
            .seed(seed);
    if (spec.method().usesBlocks()) {
      builder.blocks(problem.size().blocks());
    }
    return (spec.method() == Method.ATC
            ? builder.fullBatch()
            : builder.batch(ExperimentSizes.BATCH))
        .build();
  }

  /** ATC draws no samples, so it has one path. */
  int paths(Method method) {
    return method == Method.ATC ? 1 : problem.size().paths();
  }

  /** The rows that all agents together read in an iteration. */
  long rowsRead(Method method) {
    return method == Method.ATC ? problem.size().rows() : (long) agents * ExperimentSizes.BATCH;
  }
}
