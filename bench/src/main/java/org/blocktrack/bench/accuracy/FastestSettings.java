package org.blocktrack.bench.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;

/** The few settings that met a gap soonest, of all that can meet a small one. */
public record FastestSettings(SolvedProblem solved, List<SolvedProblem.SuccessfulRun> runs) {
  private static final int KEPT = 3;
  private static final double FIRST_BUDGET_NANOS = 60e9;
  private static final long SCREENING_NANOS = 700_000_000;

  /** A setting is dropped once it has taken this many times the best time so far. */
  private static final double PATIENCE = 1.5;

  public static FastestSettings of(SolvedProblem solved, double gap) {
    List<SolvedProblem.SuccessfulRun> runs = new ArrayList<>();
    double budget = FIRST_BUDGET_NANOS;
    for (SolverSettings setting : screen(solved, gap)) {
      Optional<SolvedProblem.SuccessfulRun> run = solved.find(setting, gap, budget);
      if (run.isPresent()) {
        runs.add(run.get());
        budget = Math.min(budget, PATIENCE * run.get().nanos());
      }
    }
    runs.sort(Comparator.comparingDouble(SolvedProblem.SuccessfulRun::nanos));
    return new FastestSettings(solved, runs.stream().limit(KEPT).map(solved::refine).toList());
  }

  /** Those that meet the gap in a short run. If none does, the one that comes closest. */
  private static List<SolverSettings> screen(SolvedProblem solved, double gap) {
    List<SolverSettings> all = settings();
    solved.warmUp(all.getFirst());
    double[] gaps =
        all.stream().mapToDouble(each -> solved.gapAfter(each, SCREENING_NANOS)).toArray();
    double bar = Math.max(gap, Arrays.stream(gaps).min().orElseThrow());
    return IntStream.range(0, gaps.length)
        .filter(at -> gaps[at] <= bar)
        .mapToObj(all::get)
        .toList();
  }

  /** Double is tried where float may stall; it is never the faster for the same iterations. */
  private static List<SolverSettings> settings() {
    List<SolverSettings> settings = new ArrayList<>();
    for (int batch : List.of(64, 16, 256, 1_024, 4)) {
      settings.add(new SolverSettings(Method.S_DIGING, 1, batch, Precision.FLOAT));
    }
    for (Method method : List.of(Method.DSGT, Method.AUG_DGM, Method.NETWORK_DANE)) {
      settings.add(new SolverSettings(method, 1, 0, Precision.FLOAT));
    }
    settings.add(new SolverSettings(Method.S_DIGING, 1, 64, Precision.DOUBLE));
    settings.add(new SolverSettings(Method.NETWORK_DANE, 1, 0, Precision.DOUBLE));
    return settings;
  }

  public TimedStep fastest(int threads) {
    if (runs.isEmpty()) {
      return TimedStep.untimed("no setting met the gap within a minute");
    }
    return solved.timedStep(Calibration.fastest(runs, run -> solved.solve(run, threads)), threads);
  }
}
