package org.blocktrack.internal.rule;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.LongToDoubleFunction;
import org.blocktrack.internal.Require;

/** The step sizes γ_k, for k from 0, and how they read to people. */
public record StepSchedule(LongToDoubleFunction sizes, String description) {
  public static StepSchedule constant(double gamma) {
    Require.positive(gamma, "The step");
    return new StepSchedule(_ -> gamma, brief(gamma));
  }

  public static StepSchedule diminishing(double gamma, double offset) {
    Require.positive(gamma, "The step's γ");
    Require.positive(offset, "The step's Γ");
    return new StepSchedule(
        k -> gamma / (k + offset), brief(gamma) + "/(k + " + brief(offset) + ")");
  }

  public double at(long iteration) {
    return sizes.applyAsDouble(iteration);
  }

  /** Enough of the steps, in full, to tell one schedule from another in a checkpoint. */
  public String identity() {
    return at(0) + ", " + at(1) + ", …";
  }

  /** Three significant digits, with no exponent unless the number is tiny. */
  public static String brief(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    return value > 1 ? rounded.toPlainString() : rounded.toString();
  }
}
