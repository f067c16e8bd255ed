package org.blocktrack.validation.verify;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Precision;

/** Collects comparisons, and counts what the cases held. */
final class CheckCollector {
  private final Map<String, WorstDifference> worst = new LinkedHashMap<>();
  private final Map<String, Long> seen = new TreeMap<>();

  void compare(
      String check, KernelSettings settings, String description, DoubleSupplier difference) {
    compare(check, settings.precision(), settings.tolerance(), description, difference);
  }

  /** A kernel that throws fails the check, and the other checks go on. */
  void compare(
      String check,
      Precision precision,
      double tolerance,
      String description,
      DoubleSupplier difference) {
    String type = precision.name().toLowerCase(Locale.ROOT);
    WorstDifference found;
    try {
      found = new WorstDifference(check, type, 1, difference.getAsDouble(), tolerance, description);
    } catch (RuntimeException e) {
      found =
          new WorstDifference(
              check, type, 1, Double.POSITIVE_INFINITY, tolerance, description + ": " + e);
    }
    worst.merge(found.title(), found, WorstDifference::merged);
  }

  void saw(String trait, long times) {
    seen.merge(trait, times, Long::sum);
  }

  void sawIf(boolean held, String trait) {
    saw(trait, held ? 1 : 0);
  }

  boolean passed() {
    return worst.values().stream().allMatch(WorstDifference::passed);
  }

  BackendReport report(String backend) {
    // The methods' own rows first, each group in the order in which it ran.
    List<String> methods = Stream.of(Method.values()).map(Method::id).toList();
    List<String> checks =
        Stream.concat(methods.stream(), worst.values().stream().map(WorstDifference::check))
            .distinct()
            .toList();
    return new BackendReport(
        backend,
        worst.values().stream()
            .sorted(Comparator.comparingInt(row -> checks.indexOf(row.check())))
            .toList(),
        seen,
        "");
  }
}
