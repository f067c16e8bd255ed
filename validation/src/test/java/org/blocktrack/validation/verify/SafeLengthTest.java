package org.blocktrack.validation.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import org.blocktrack.Precision;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A sound kernel must pass the rare hard cases, and cutting them must leave the rest whole. */
class SafeLengthTest {
  private record Drawn(CaseSize size, List<SolvedCase> solved) {
    static Drawn of(Definition method, int seed) {
      RandomGenerator random = new SplittableRandom(seed);
      CaseSize size = CaseSize.small(seed, random);
      return new Drawn(
          size, new SolvedCases(new CheckCollector(), random).eager(method, size, seed));
    }

    int keptInFloat() {
      return solved.stream()
          .filter(each -> each.settings().precision() == Precision.FLOAT)
          .mapToInt(each -> each.kernelCase().run().iterations())
          .sum();
    }

    void assertAgreement() {
      for (SolvedCase each : solved) {
        assertEquals(
            0,
            each.kernelCase().builtIn(each.settings()).state().differenceFrom(each.expected()),
            each.settings().tolerance(),
            each.description());
      }
    }
  }

  /** Two diverging runs, a small push-sum weight, and two late ties of the quantiser. */
  @ParameterizedTest
  @CsvSource({"diging, 1401", "diging, 4668", "atc, 86761", "choco, 39365", "choco, 75143"})
  void aCaseStopsBeforeFloatMustMissTheTolerance(String method, int seed) {
    Drawn drawn = Drawn.of(KernelCase.definition(method), seed);
    assertTrue(drawn.keptInFloat() > 0 && drawn.keptInFloat() < drawn.size().iterations());
    drawn.assertAgreement();
  }

  @ParameterizedTest
  @CsvSource({"22422", "26157"})
  void aPointThatMomentumCarriesOutOfTheBoxIsReadAtItsEnd(int seed) {
    Drawn drawn = Drawn.of(KernelCase.definition("acc-vr"), seed);
    assertEquals(drawn.size().iterations(), drawn.keptInFloat());
    drawn.assertAgreement();
  }

  @Test
  @Tag("slow")
  void uncompressedMethodsKeepNearlyAllTheirIterations() {
    for (Definition method : KernelCase.definitions()) {
      if (method.takes(Feature.STEPS) && !method.takes(Feature.COMPRESSION)) {
        int kept = 0;
        int all = 0;
        for (int seed = 0; seed < 12; seed++) {
          Drawn drawn = Drawn.of(method, seed);
          kept += drawn.keptInFloat();
          all += drawn.size().iterations();
        }
        assertTrue(kept > 0.8 * all, method.id() + " keeps " + kept + " of " + all);
      }
    }
  }
}
