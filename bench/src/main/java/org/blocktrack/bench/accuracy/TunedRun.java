package org.blocktrack.bench.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;

/** DSGT or DRBSGT to a true gap, tuned by one search for both and timed on other seeds. */
public record TunedRun(SolvedProblem solved, double gap) {
  private static final List<Integer> BATCHES = List.of(16, 64, 256);
  private static final int TUNING_SEED = 0;
  static final int TIMED_SEEDS = 3;
  private static final long MOST_ITERATIONS = 20_000;
  private static final double CHECK_GROWTH = 1.05;

  /** The steps that a setting needs, as far as the search found. */
  record Found(SolverSettings settings, long iterations) {}

  /** Tries each batch with each of these numbers of blocks. */
  public TimedStep timedStep(List<Integer> blockCounts) {
    List<Found> finalists = new ArrayList<>();
    SolverSettings start = new SolverSettings(1, 1, 0, 0);
    for (int blocks : blockCounts) {
      for (int batch : BATCHES.reversed()) {
        Optional<Found> found =
            climb(new SolverSettings(blocks, batch, start.first(), start.late()));
        found.ifPresent(finalists::add);
        start = found.map(Found::settings).orElse(start);
      }
    }
    if (finalists.isEmpty()) {
      return TimedStep.untimed("no setting met the gap");
    }
    Map<Found, SolverBuilder> builders = new HashMap<>();
    finalists.forEach(found -> builders.put(found, found.settings().builder(solved)));
    Found best =
        Calibration.fastest(
            finalists,
            found ->
                solve(
                    Objects.requireNonNull(builders.get(found)), TUNING_SEED, found.iterations()));
    return onOtherSeeds(best.settings());
  }

  TimedStep onOtherSeeds(SolverSettings settings) {
    SolverBuilder builder = settings.builder(solved);
    long[] iterations =
        LongStream.rangeClosed(1, TIMED_SEEDS)
            .map(seed -> iterations(builder, seed, MOST_ITERATIONS).orElse(-1))
            .toArray();
    if (LongStream.of(iterations).anyMatch(count -> count < 0)) {
      return TimedStep.untimed("its best setting failed on another seed");
    }
    Runnable all =
        () ->
            IntStream.range(0, TIMED_SEEDS)
                .forEach(run -> solve(builder, run + 1, iterations[run]));
    return TimedStep.of(all)
        .withNote("%s; iterations %s", settings.describe(), Arrays.toString(iterations));
  }

  /**
   * Changes one of the two step factors at a time, by 2 and then by √2, while that saves
   * iterations.
   */
  Optional<Found> climb(SolverSettings start) {
    Set<SolverSettings> tried = new HashSet<>();
    Found best = better(new Found(start, MOST_ITERATIONS), start, tried);
    if (best.iterations() == MOST_ITERATIONS) {
      best = better(best, start.withSteps(0, 0), tried);
    }
    for (int move = 2; move > 0; ) {
      Found before = best;
      for (int signed : List.of(move, -move)) {
        SolverSettings at = best.settings();
        best = better(best, at.withSteps(at.first() + signed, at.late()), tried);
        at = best.settings();
        best = better(best, at.withSteps(at.first(), at.late() + signed), tried);
      }
      move -= best.equals(before) ? 1 : 0;
    }
    return Optional.of(best).filter(found -> found.iterations() < MOST_ITERATIONS);
  }

  private Found better(Found best, SolverSettings candidate, Set<SolverSettings> tried) {
    OptionalLong needed =
        tried.add(candidate)
            ? iterations(candidate.builder(solved), TUNING_SEED, best.iterations() - 1)
            : OptionalLong.empty();
    return needed.isPresent() ? new Found(candidate, needed.getAsLong()) : best;
  }

  /**
   * The first check at which the gap is met. The solver's own measure is quick, and a plain loop
   * has the last word.
   */
  OptionalLong iterations(SolverBuilder builder, long seed, long most) {
    // Most trials end near their limit, so the early checks can be sparse.
    return iterations(builder.seed(seed).build(), most, most < MOST_ITERATIONS ? most / 4.0 : 0);
  }

  /** The same for a solver, which it closes. */
  OptionalLong iterations(Solver solver, long most, double sparseUntil) {
    try (solver) {
      for (double next = 1;
          next <= most;
          next = Math.ceil(next * (next < sparseUntil ? 2 : CHECK_GROWTH))) {
        if (solver.run((long) next - solver.iteration()).stop() == Stop.DIVERGED) {
          break;
        }
        if (solver.metrics().objective() - solved.optimum() <= gap
            && solved.gap(solver.mean()) <= gap) {
          return OptionalLong.of(solver.iteration());
        }
      }
      return OptionalLong.empty();
    }
  }

  /** What is timed: build, iterate with no checks, take the model and close. */
  static double[] solve(SolverBuilder builder, long seed, long iterations) {
    return solve(builder.seed(seed).build(), iterations);
  }

  static double[] solve(Solver solver, long iterations) {
    try (solver) {
      while (solver.iteration() < iterations) {
        solver.step();
      }
      return solver.mean();
    }
  }
}
