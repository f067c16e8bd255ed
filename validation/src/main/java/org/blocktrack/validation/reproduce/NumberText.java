package org.blocktrack.validation.reproduce;

import java.util.Locale;
import org.blocktrack.cli.report.Interval;

/** Numbers for people. */
final class NumberText {
  private NumberText() {}

  static String of(double value) {
    return of(value, 3);
  }

  static String of(Interval interval) {
    return interval.low() == interval.high()
        ? of(interval.mean(), 5)
        : "[" + of(interval.low(), 5) + ", " + of(interval.high(), 5) + "]";
  }

  static String of(double value, int significant) {
    if (!Double.isFinite(value)) {
      return "diverged";
    }
    return value == 0
        ? "0"
        : String.format(Locale.ROOT, "%." + significant + "g", value)
            .replaceFirst("e\\+?(-?)0?", "e$1");
  }
}
