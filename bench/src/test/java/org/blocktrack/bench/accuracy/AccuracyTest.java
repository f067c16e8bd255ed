package org.blocktrack.bench.accuracy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.bwaldvogel.liblinear.SolverType;
import java.util.List;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Storage;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.junit.jupiter.api.Test;

class AccuracyTest {
  private static final DataSpec DATA = new DataSpec.Gaussian(200, 30, 6, Storage.FLOAT);

  @Test
  void liblinearMinimisesTheSameObjective() {
    try (DataCache cache = new DataCache()) {
      SolvedProblem solved = SolvedProblem.of(DATA, true, 0.1, cache);
      Liblinear liblinear = new Liblinear(solved);
      assertEquals(Math.log(2), solved.optimum() + solved.gap(new double[30]), 1e-15);
      for (SolverType solver : List.of(SolverType.L2R_LR, SolverType.L2R_LR_DUAL)) {
        assertEquals(0, solved.gap(liblinear.train(new Liblinear.Choice(solver, 1e-8))), 1e-10);
        Liblinear.Choice loosest = liblinear.loosest(solver, 1e-6).orElseThrow();
        assertTrue(solved.gap(liblinear.train(loosest)) <= 1e-6);
        assertArrayEquals(liblinear.train(loosest), liblinear.train(loosest));
      }
    }
  }

  @Test
  void theAutomaticRunSaysWhatItTook() {
    try (DataCache cache = new DataCache()) {
      TimedStep timed =
          new AutomaticRun(SolvedProblem.of(DATA, true, 1 / 200.0, cache), 1e-6, 1).timedStep();
      assertTrue(
          timed.details().note().matches("newton, \\d+ passes, gap .*"), timed.details().note());
    }
  }

  @Test
  void tuningSavesIterationsAndItsRunMeetsTheGap() {
    try (DataCache cache = new DataCache()) {
      SolvedProblem solved = SolvedProblem.of(DATA, false, 0.01, cache);
      TunedRun run = new TunedRun(solved, 3e-3);
      SolverSettings timid = new SolverSettings(2, 16, -6, 0);
      TunedRun.Found found = run.climb(timid).orElseThrow();
      assertTrue(run.iterations(timid.builder(solved), 0, 2 * found.iterations()).isEmpty());
      SolverBuilder tuned = found.settings().builder(solved);
      assertTrue(solved.gap(TunedRun.solve(tuned, 0, found.iterations())) <= 3e-3);
      assertTrue(solved.gap(TunedRun.solve(tuned, 0, found.iterations() / 4)) > 3e-3);
      assertTrue(run.onOtherSeeds(found.settings()).details().timed());
    }
  }
}
