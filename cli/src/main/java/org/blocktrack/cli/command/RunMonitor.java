package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import org.blocktrack.Method;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;

/** Follows a run: times its steps, shows its progress, and calls the observers that it is given. */
final class RunMonitor implements RunObserver {
  private static final double UPDATE_SECONDS = 0.2;

  private final Job job;
  private final RunProgress progress;
  private final List<RunObserver> others;

  /** Readings from the middle of the run on. */
  private final List<Reading> readings = new ArrayList<>();

  private long first = -1;

  private record Reading(long iteration, double seconds) {}

  RunMonitor(Job job, RunProgress progress, List<RunObserver> others) {
    this.job = job;
    this.progress = progress;
    this.others = others;
  }

  @Override
  public long observe(Solver solver) {
    long now = solver.iteration();
    double pace = secondsPerIteration(solver);
    progress.update(pace);
    // Short gaps early on put a reading near the middle of any run, however short.
    long gap =
        solver.method() == Method.NEWTON
            ? 1
            : job.agree(1 + Math.min((now - first) / 8, (long) (UPDATE_SECONDS / pace)));
    for (RunObserver other : others) {
      gap = Math.min(gap, other.observe(solver));
    }
    return gap;
  }

  /** Over the last half of this run, which leaves out the JIT's warm-up. */
  double secondsPerIteration(Solver solver) {
    long now = solver.iteration();
    first = first < 0 ? now : first;
    readings.add(new Reading(now, solver.stepSeconds()));
    while (readings.size() > 2 && readings.get(1).iteration() <= (first + now) / 2) {
      readings.removeFirst();
    }
    Reading middle = readings.getFirst();
    return (solver.stepSeconds() - middle.seconds()) / (now - middle.iteration());
  }
}
