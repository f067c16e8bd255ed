package org.blocktrack.bench.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.blocktrack.bench.harness.Entry;
import org.blocktrack.bench.harness.Heat;
import org.blocktrack.bench.harness.Suite;
import org.jspecify.annotations.Nullable;

/** A suite's rows with their ratios. */
public record Table(Suite suite, List<Line> lines) {
  public static String key(Heat heat, String row) {
    return row.contains("/") ? row : heat.name() + "/" + row;
  }

  /** Both maps go by {@link #key}. {@code skipped} says why a row has no timing. */
  public static Table of(Suite suite, Map<String, Timing> timings, Map<String, String> skipped) {
    List<Line> lines = new ArrayList<>();
    for (Heat heat : suite.heats()) {
      for (Entry entry : heat.entries()) {
        String key = key(heat, entry.name());
        Timing timing = timings.get(key);
        lines.add(
            new Line(
                heat.name(),
                entry.name(),
                timing,
                timing == null ? null : compare(timing, heat, entry.baselines(), timings),
                entry.target(),
                timing == null ? skipped.getOrDefault(key, "") : timing.facts().note()));
      }
    }
    return new Table(suite, lines);
  }

  private static Line.@Nullable Comparison compare(
      Timing timing, Heat heat, List<String> baselines, Map<String, Timing> timings) {
    Line.Comparison largest = null;
    for (String name : baselines) {
      Timing baseline = timings.get(key(heat, name));
      if (baseline == null) {
        return null;
      }
      Estimate ratio = Estimate.ratio(timing.seconds(), baseline.seconds());
      if (largest == null || ratio.value() > largest.time().value()) {
        boolean weighed = timing.facts().memory() > 0 && baseline.facts().memory() > 0;
        double memory = weighed ? timing.facts().memory() / baseline.facts().memory() : Double.NaN;
        largest = new Line.Comparison(name, ratio, memory);
      }
    }
    return largest;
  }
}
