package org.blocktrack.internal.rule;

import java.util.Locale;
import java.util.function.LongToDoubleFunction;
import org.blocktrack.internal.Require;

/** The step sizes γ_k, for k from 0, and how they read to people. */
public record StepSchedule(LongToDoubleFunction sizes, String description) {
  private static final int HUGE_EXPONENT = 15;

  public static StepSchedule constant(double gamma) {
    Require.positive(gamma, "The step");
    return new StepSchedule(_ -> gamma, brief(gamma));
  }

  public static StepSchedule diminishing(double gamma, double offset) {
    Require.positive(gamma, "The step's γ");
    Require.positive(offset, "The step's Γ");
    Require.positive(gamma / offset, "The first step, γ/Γ,");
    return new StepSchedule(
        k -> gamma / (k + offset), brief(gamma) + "/(k + " + brief(offset) + ")");
  }

  public double at(long iteration) {
    return sizes.applyAsDouble(iteration);
  }

  /** The first two steps in full, which is all that a checkpoint compares. */
  public String identity() {
    return at(0) + ", " + at(1) + ", …";
  }

  /** Three significant digits, with no exponent unless the number is tiny or huge. */
  public static String brief(double value) {
    // Not by BigDecimal, which a cold JVM takes long to set up.
    String[] parts = String.format(Locale.ROOT, "%.2e", value).split("e", 2);
    if (parts.length == 1 || value == 0) {
      return value == 0 ? "0" : parts[0];
    }
    int exponent = Integer.parseInt(parts[1]);
    if (exponent >= HUGE_EXPONENT) {
      return parts[0] + "e" + exponent;
    }
    if (exponent >= 2) {
      return parts[0].replace(".", "") + "0".repeat(exponent - 2);
    }
    String digits =
        exponent < -6 ? parts[0] : String.format(Locale.ROOT, "%." + (2 - exponent) + "f", value);
    int end = digits.length();
    while (digits.charAt(end - 1) == '0') {
      end--;
    }
    return digits.substring(0, digits.charAt(end - 1) == '.' ? end - 1 : end)
        + (exponent < -6 ? "E" + exponent : "");
  }
}
