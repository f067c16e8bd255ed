package org.blocktrack.validation.verify;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.validation.theory.Finding;

/** All that verify found, as a table or as JSON. */
record VerifyReport(long seed, int cases, List<BackendReport> backends, List<Finding> theory) {
  boolean passed() {
    return backends.stream().allMatch(backend -> backend.failures().isEmpty())
        && theory.stream().noneMatch(finding -> finding.status() == Finding.Status.KERNEL_FAULT);
  }

  Map<String, Object> json() {
    Map<String, Object> json =
        ordered(
            "passed",
            passed(),
            "seed",
            seed,
            "cases",
            cases,
            "backends",
            backends.stream().map(VerifyReport::json).toList());
    if (!theory.isEmpty()) {
      json.put("theory", theory.stream().map(VerifyReport::json).toList());
    }
    return json;
  }

  private static Map<String, Object> json(BackendReport report) {
    return ordered(
        "backend",
        report.backend(),
        "passed",
        report.failures().isEmpty(),
        "failures",
        report.failures(),
        "checks",
        report.checks().stream().map(VerifyReport::json).toList(),
        "seen",
        report.seen());
  }

  private static Map<String, Object> json(WorstDifference check) {
    return ordered(
        "check",
        check.check(),
        "precision",
        check.precision(),
        "passed",
        check.passed(),
        "runs",
        check.runs(),
        "difference",
        check.difference(),
        "tolerance",
        check.tolerance(),
        "worstCase",
        check.worstCase());
  }

  private static Map<String, Object> json(Finding finding) {
    return ordered(
        "claim",
        finding.claim(),
        "setting",
        finding.setting(),
        "status",
        finding.status().id(),
        "measured",
        finding.measured(),
        "detail",
        finding.detail());
  }

  private static Map<String, Object> ordered(Object... keysAndValues) {
    Map<String, Object> map = new LinkedHashMap<>();
    for (int at = 0; at < keysAndValues.length; at += 2) {
      map.put((String) keysAndValues[at], keysAndValues[at + 1]);
    }
    return map;
  }

  void print(PrintWriter out) {
    out.printf(Locale.ROOT, "Largest difference between kernel and reference, seed %d%n%n", seed);
    printTable(out);
    backends.stream()
        .map(BackendReport::seen)
        .filter(seen -> !seen.isEmpty())
        .findFirst()
        .ifPresent(seen -> printSeen(out, seen));
    printTheory(out);
    out.println();
    for (BackendReport backend : backends) {
      backend
          .failures()
          .forEach(failure -> out.println("FAILED on " + backend.backend() + ": " + failure));
    }
    long findings =
        theory.stream().filter(finding -> finding.status() == Finding.Status.PAPER_FAILS).count();
    out.println(
        passed()
            ? "PASSED: the kernel agrees with the reference."
                + (findings > 0 ? " Findings about the paper: " + findings + "." : "")
            : "FAILED: do not rely on this build on this machine.");
  }

  private void printTable(PrintWriter out) {
    out.printf(Locale.ROOT, "%-38s %5s %9s", "check", "runs", "tolerance");
    backends.forEach(backend -> out.printf(Locale.ROOT, " %9s", backend.backend()));
    out.println();
    Map<String, WorstDifference> rows = new LinkedHashMap<>();
    backends.forEach(
        backend -> backend.checks().forEach(row -> rows.putIfAbsent(row.title(), row)));
    rows.forEach(
        (title, row) -> {
          String tolerance =
              row.check().equals(LongRuns.RELATIVE) ? "10x eager" : figure(row.tolerance(), 0);
          out.printf(Locale.ROOT, "%-38s %5d %9s", title, row.runs(), tolerance);
          backends.forEach(backend -> out.printf(Locale.ROOT, " %9s", cell(backend, title)));
          out.println();
        });
  }

  private static String cell(BackendReport backend, String title) {
    return backend.checks().stream()
        .filter(check -> check.title().equals(title))
        .map(check -> (check.passed() ? "" : "!") + figure(check.difference(), 1))
        .findFirst()
        .orElse("-");
  }

  private static String figure(double value, int decimals) {
    return value == 0 ? "0" : String.format(Locale.ROOT, "%." + decimals + "e", value);
  }

  private static void printSeen(PrintWriter out, Map<String, Long> seen) {
    out.printf("%nSeen in the cases%n");
    seen.forEach((trait, times) -> out.printf(Locale.ROOT, "  %-42s %8d%n", trait, times));
  }

  private void printTheory(PrintWriter out) {
    String claim = "";
    for (Finding finding : theory) {
      if (!finding.claim().equals(claim)) {
        claim = finding.claim();
        out.printf("%n%s%n", claim);
      }
      out.printf(
          Locale.ROOT,
          "  %-12s %s: %s%n",
          finding.status().id(),
          finding.setting(),
          finding.detail());
    }
  }
}
