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
import org.blocktrack.bench.workload.Data;
import org.blocktrack.bench.workload.DataStore;
import org.junit.jupiter.api.Test;

class RaceTest {
  private static final Data DATA = new Data.Gaussian(200, 30, 6, Storage.FLOAT);
  private static final double UNLIMITED = Double.POSITIVE_INFINITY;

  @Test
  void liblinearMinimisesTheSameObjective() {
    try (DataStore store = new DataStore()) {
      Course course = Course.of(DATA, store);
      Liblinear liblinear = new Liblinear(course);
      assertEquals(Math.log(2), course.optimum() + course.gap(new double[30]), 1e-15);
      for (SolverType solver : List.of(SolverType.L2R_LR, SolverType.L2R_LR_DUAL)) {
        assertEquals(0, course.gap(liblinear.train(new Liblinear.Choice(solver, 1e-8))), 1e-10);
        Liblinear.Choice loosest = liblinear.loosest(solver, 1e-6).orElseThrow();
        assertTrue(course.gap(liblinear.train(loosest)) <= 1e-6);
        assertArrayEquals(liblinear.train(loosest), liblinear.train(loosest));
      }
    }
  }

  @Test
  void theTimedRunMeetsTheGapAndAShorterOneDoesNot() {
    try (DataStore store = new DataStore()) {
      Course course = Course.of(DATA, store);
      Setting setting = new Setting(Method.S_DIGING, 1, 4, Precision.FLOAT);
      Course.Finish finish = course.refine(course.find(setting, 1e-6, UNLIMITED).orElseThrow());
      assertTrue(course.gap(course.solve(finish, 2)) <= 1e-6);
      Course.Finish shorter = new Course.Finish(setting, 1e-6, 0, finish.before(), 0);
      assertThrows(IllegalStateException.class, () -> course.contender(shorter, 1));
      assertTrue(course.find(setting, 1e-6, 0).isEmpty());
    }
  }
}
