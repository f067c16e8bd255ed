package org.blocktrack.validation.verify;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Reference;
import org.blocktrack.validation.reference.Traffic;
import org.junit.jupiter.api.Test;

/** Agreement says nothing about outages unless they move the end of some case. */
class RandomCasesTest {
  private static final int[][][] NONE = new int[0][][];

  @Test
  void downLinksMatterInEveryMethodThatBearsThem() {
    assertMatters(
        Feature.LINK_FAILURES, all -> new Traffic(all.exchanges(), NONE, all.lostMessages()));
  }

  @Test
  void lostMessagesMatterInEveryMethodThatBearsThem() {
    assertMatters(Feature.MESSAGE_LOSS, all -> new Traffic(all.exchanges(), all.downLinks(), NONE));
  }

  private static void assertMatters(Feature feature, UnaryOperator<Traffic> mend) {
    RandomGenerator random = new SplittableRandom(0);
    SolvedCases draw = new SolvedCases(new CheckCollector(), random);
    for (Definition method : KernelCase.definitions()) {
      boolean matters =
          IntStream.range(0, 24)
              .mapToObj(turn -> draw.eager(method, new CaseSize(4, 3, 12, 2, 2, 6), turn).getLast())
              .anyMatch(solved -> distanceOnceMended(solved, mend) > 1e-3);
      assertEquals(method.takes(feature), matters, method.id());
    }
  }

  private static double distanceOnceMended(SolvedCase solved, UnaryOperator<Traffic> mend) {
    Case run = solved.kernelCase().run();
    Case mended =
        new Case(
            run.method(),
            run.problem(),
            run.mixing(),
            run.x0(),
            run.steps(),
            run.choices(),
            mend.apply(run.traffic()),
            run.parameters());
    return Reference.run(mended).differenceFrom(solved.expected());
  }
}
