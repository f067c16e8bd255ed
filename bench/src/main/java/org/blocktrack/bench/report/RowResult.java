package org.blocktrack.bench.report;

import org.blocktrack.bench.harness.Target;
import org.jspecify.annotations.Nullable;

/**
 * One row of a finished table.
 *
 * @param timing null if the row was not measured
 * @param comparison null if it has no baseline, or one was not measured
 */
public record RowResult(
    String group,
    String row,
    @Nullable Timing timing,
    @Nullable Comparison comparison,
    @Nullable Target target,
    String note) {

  /**
   * This row over its baseline.
   *
   * @param memory NaN unless both rows' memory was measured
   */
  public record Comparison(String baseline, Estimate time, double memory) {}

  /** Whether the ratio meets the target, with the memory's ratio if there is one. */
  public enum Verdict {
    MET,
    MISSED,
    NOT_MEASURED
  }

  Verdict verdict(Target bound) {
    if (comparison == null) {
      return Verdict.NOT_MEASURED;
    }
    boolean memoryMet = Double.isNaN(comparison.memory()) || bound.metBy(comparison.memory());
    return bound.metBy(comparison.time().value()) && memoryMet ? Verdict.MET : Verdict.MISSED;
  }

  /** Whether the ratio's interval holds the bound, so that another run may say otherwise. */
  boolean withinError(Target bound) {
    return comparison != null
        && (Double.isNaN(comparison.time().low())
            || bound.metBy(comparison.time().low()) != bound.metBy(comparison.time().high()));
  }
}
