package org.blocktrack;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.function.LongToDoubleFunction;

/** The step sizes γ_k, for k from 0. */
public final class Steps {
  private final LongToDoubleFunction schedule;
  private final String description;

  private Steps(LongToDoubleFunction schedule, String description) {
    this.schedule = schedule;
    this.description = description;
  }

  /**
   * {@return γ_k = γ}
   *
   * @param gamma positive
   */
  public static Steps constant(double gamma) {
    Require.positive(gamma, "The step");
    return new Steps(_ -> gamma, brief(gamma));
  }

  /**
   * {@return γ_k = γ / (k + Γ), the paper's schedule}
   *
   * @param gamma γ, positive
   * @param offset Γ, positive
   */
  public static Steps diminishing(double gamma, double offset) {
    Require.positive(gamma, "The step's γ");
    Require.positive(offset, "The step's Γ");
    return new Steps(k -> gamma / (k + offset), brief(gamma) + "/(k + " + brief(offset) + ")");
  }

  /**
   * {@return the host's own schedule}
   *
   * @param schedule gives γ_k, finite and not negative, and the same whenever it is asked for a k
   */
  public static Steps of(LongToDoubleFunction schedule) {
    return new Steps(k -> Require.notNegative(schedule.applyAsDouble(k), "Every step"), "custom");
  }

  /**
   * {@return γ_k}
   *
   * @param iteration k
   */
  public double at(long iteration) {
    return schedule.applyAsDouble(iteration);
  }

  /** Enough of the steps, in full, to tell one schedule from another in a checkpoint. */
  String identity() {
    return at(0) + ", " + at(1) + ", …";
  }

  /** Three significant digits, with no exponent unless the number is tiny. */
  static String brief(double value) {
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    return value > 1 ? rounded.toPlainString() : rounded.toString();
  }

  /** {@return the schedule, rounded, for people} */
  @Override
  public String toString() {
    return description;
  }
}
