package org.blocktrack.validation.verify;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the checks found on one backend.
 *
 * @param seen how often each trait came up in the cases
 * @param error why the checks could not be run, or empty
 */
record BackendReport(
    String backend, List<WorstDifference> checks, Map<String, Long> seen, String error) {
  static final String START_UP = "start-up loops";

  static BackendReport broken(String backend, String error) {
    return new BackendReport(backend, List.of(), Map.of(), error);
  }

  /** Adds what the same checks found on the plain loops, as one check for each precision. */
  BackendReport withStartUp(BackendReport plain) {
    Map<String, WorstDifference> worst = new LinkedHashMap<>();
    for (WorstDifference check : plain.checks) {
      worst.merge(check.precision(), check.under(START_UP), WorstDifference::merged);
    }
    return new BackendReport(
        backend,
        Stream.concat(checks.stream(), worst.values().stream()).toList(),
        seen,
        error.isEmpty() && !plain.error.isEmpty() ? START_UP + ": " + plain.error : error);
  }

  /** One sentence for each thing that went wrong. */
  List<String> failures() {
    List<String> failures = new ArrayList<>();
    if (!error.isEmpty()) {
      failures.add(error);
    }
    for (WorstDifference check : checks) {
      if (!check.passed()) {
        failures.add(
            String.format(
                Locale.ROOT,
                "%s: off by %.2e, past %.2e, in %s",
                check.title(),
                check.difference(),
                check.tolerance(),
                check.worstCase()));
      }
    }
    seen.forEach(
        (trait, times) -> {
          if (times == 0 && trait.startsWith(CaseTraits.BRANCH)) {
            failures.add(trait + " never came up. Raise --cases.");
          }
        });
    return failures;
  }
}
