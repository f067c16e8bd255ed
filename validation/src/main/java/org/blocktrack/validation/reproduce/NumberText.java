package org.blocktrack.validation.reproduce;

import java.util.Locale;

/** Numbers for people. */
final class NumberText {
  private NumberText() {}

  static String of(double value) {
    return of(value, 3);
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
