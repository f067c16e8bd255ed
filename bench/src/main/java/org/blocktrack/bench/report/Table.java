package org.blocktrack.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.jspecify.annotations.Nullable;

/** A suite's rows with their ratios. */
public record Table(Suite suite, List<RowResult> results) {
  public static String key(RowGroup group, String row) {
    return row.contains("/") ? row : group.name() + "/" + row;
  }

  /** Both maps go by {@link #key}. {@code skipped} says why a row has no timing. */
  public static Table of(Suite suite, Map<String, Timing> timings, Map<String, String> skipped) {
    List<RowResult> results = new ArrayList<>();
    for (RowGroup group : suite.groups()) {
      for (RowSpec spec : group.specs()) {
        String key = key(group, spec.name());
        Timing timing = timings.get(key);
        results.add(
            new RowResult(
                group.name(),
                spec.name(),
                timing,
                timing == null ? null : compare(timing, group, spec.baselines(), timings),
                spec.target(),
                timing == null ? skipped.getOrDefault(key, "") : timing.details().note()));
      }
    }
    return new Table(suite, results);
  }

  private static RowResult.@Nullable Comparison compare(
      Timing timing, RowGroup group, List<String> baselines, Map<String, Timing> timings) {
    RowResult.Comparison largest = null;
    for (String name : baselines) {
      Timing baseline = timings.get(key(group, name));
      if (baseline == null) {
        return null;
      }
      Estimate ratio = Estimate.ratio(timing.seconds(), baseline.seconds());
      if (largest == null || ratio.value() > largest.time().value()) {
        boolean withMeasuredMemory =
            timing.details().memory() > 0 && baseline.details().memory() > 0;
        double memory =
            withMeasuredMemory
                ? timing.details().memory() / baseline.details().memory()
                : Double.NaN;
        largest = new RowResult.Comparison(name, ratio, memory);
      }
    }
    return largest;
  }
}
