package org.blocktrack.bench.accuracy;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.bwaldvogel.liblinear.SolverType;
import java.util.List;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.Storage;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.junit.jupiter.api.Test;

class AccuracyTest {
  private static final DataSpec DATA = new DataSpec.Gaussian(200, 30, 6, Storage.FLOAT);
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  @Test
  void liblinearMinimisesTheSameObjective() {
    try (DataCache cache = new DataCache()) {
      SolvedProblem solved = SolvedProblem.of(DATA, 0.1, cache);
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
          new AutomaticRun(SolvedProblem.of(DATA, 1 / 200.0, cache), 1e-6, 1).timedStep();
      assertTrue(
          timed.details().note().matches("acc-vr, \\d+ passes, gap .*"), timed.details().note());
    }
  }

  @Test
  void theTimedRunMeetsTheGapAndAShorterOneDoesNot() {
    try (DataCache cache = new DataCache()) {
      SolvedProblem solved = SolvedProblem.of(DATA, 0.1, cache);
      SolverSettings setting = new SolverSettings(Method.S_DIGING, 1, 4, Precision.FLOAT);
      SolvedProblem.SuccessfulRun run =
          solved.refine(solved.find(setting, 1e-6, UNLIMITED).orElseThrow());
      assertTrue(solved.gap(solved.solve(run, 2)) <= 1e-6);
      SolvedProblem.SuccessfulRun shorter =
          new SolvedProblem.SuccessfulRun(setting, 1e-6, 0, run.before(), 0);
      assertThrows(IllegalStateException.class, () -> solved.timedStep(shorter, 1));
      assertTrue(solved.find(setting, 1e-6, 0).isEmpty());
    }
  }
}
