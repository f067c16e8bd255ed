package org.blocktrack.validation.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What the checks found on one backend.
 *
 * @param seen how often each trait came up in the cases
 * @param error why the checks could not be run, or empty
 */
record BackendReport(
    String backend, List<WorstDifference> checks, Map<String, Long> seen, String error) {
  static BackendReport broken(String backend, String error) {
    return new BackendReport(backend, List.of(), Map.of(), error);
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
