package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Precision;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.fit.Tolerance;

/**
 * Builds and runs solvers for one problem, as the options say.
 *
 * @param comparing whether several methods share the options. Each then takes only what applies to
 *     it, and the tolerance is checked often and off the clock, so that their counts can be
 *     compared.
 */
record Runner(SolverOptions options, Problem problem, Job job, boolean comparing) {
  SolverBuilder builder(Method method) {
    return builder(method, problem.task().objective());
  }

  SolverBuilder builder(Method method, Objective objective) {
    return options.builder(problem, objective, method, job, applyingTo(method));
  }

  /** In a comparison, each method takes only its own options, and auto none. */
  private Predicate<Ability> applyingTo(Method method) {
    return ability -> !comparing || method.has(ability);
  }

  Tolerance tolerance() {
    return options.tolerance(problem);
  }

  /** A rank may call this alone. */
  Advice advice() {
    return new Advice(options, builder(Method.AUTO).autoMethod(), problem);
  }

  /** Runs to the budget or the tolerance. The observers must not mind extra calls. */
  RunResult run(Solver solver, Method asked, long startNanos, List<RunObserver> observers) {
    double setUp = (System.nanoTime() - startNanos) / 1e9;
    Arguments.check(
        "--iterations",
        options.budget() >= solver.iteration(),
        options.budget(),
        "at least the checkpoint's " + solver.iteration());
    Tolerance tolerance = tolerance();
    List<RunObserver> all = new ArrayList<>(observers);
    if (comparing && !tolerance.isNone()) {
      all.add(stopAt(tolerance));
    }
    try (RunProgress progress = new RunProgress(this, solver)) {
      RunMonitor monitor = new RunMonitor(job, progress, all);
      Outcome outcome = tolerance.run(solver, options.budget() - solver.iteration(), monitor);
      if (comparing && outcome.stop() == Stop.CANCELLED) {
        outcome = tolerance.run(solver, 0, _ -> 1);
      }
      double seconds =
          comparing ? setUp + solver.stepSeconds() : (System.nanoTime() - startNanos) / 1e9;
      boolean succeeded =
          outcome.stop() == Stop.CONVERGED || (outcome.stop() == Stop.BUDGET && tolerance.isNone());
      return RunResult.of(
          solver,
          asked,
          options.describe(solver, applyingTo(asked)),
          outcome,
          ending(solver, outcome),
          succeeded,
          seconds,
          monitor.secondsPerIteration(solver));
    }
  }

  /** The kernel sees rounding, where the cause may be a feature that the user can mend. */
  private String ending(Solver solver, Outcome outcome) {
    return Advice.onTheFeatures(problem.dataset())
        .filter(_ -> outcome.stop() == Stop.STALLED && options.precision == Precision.DOUBLE)
        .map(
            mend ->
                "Stopped at iteration %s: large values keep the fit from its tolerance. Try %s."
                    .formatted(solver.iteration(), mend))
        .orElse(outcome.message());
  }

  /** Its checks go by iterations alone, or the clock would add a spread to trials. */
  private static RunObserver stopAt(Tolerance tolerance) {
    long[] next = {0};
    return solver -> {
      long now = solver.iteration();
      if (now >= next[0]) {
        next[0] = now + 1 + now / 8;
        if (tolerance.isMetBy(Trace.metricsOf(solver))) {
          solver.cancel();
        }
      }
      return next[0] - now;
    };
  }
}
