package org.blocktrack.internal.rule;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class StepScheduleTest {
  @Property(tries = 500, seed = "1")
  void aStepReadsAsThreeDigits(
      @ForAll @IntRange(min = 1, max = 99_999) int digits,
      @ForAll @IntRange(min = -16, max = 6) int exponent) {
    double value = Double.parseDouble(digits + ".001e" + exponent);
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    assertEquals(
        value > 1 ? rounded.toPlainString() : rounded.toString(), StepSchedule.brief(value));
  }
}
