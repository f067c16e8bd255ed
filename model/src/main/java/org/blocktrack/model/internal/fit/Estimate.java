package org.blocktrack.model.internal.fit;

import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.commons.statistics.distribution.ContinuousDistribution;

/**
 * One row of a table of coefficients, with NaN for what is not known.
 *
 * @param level the class under softmax, and otherwise empty
 */
public record Estimate(
    String level,
    String term,
    double estimate,
    double error,
    double statistic,
    double p,
    double low,
    double high) {
  private static final double UPPER_TAIL = 0.025;

  static Estimate alone(String level, String term, double estimate) {
    return new Estimate(
        level, term, estimate, Double.NaN, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
  }

  /** With Wald's test and interval. */
  Estimate with(double standardError, ContinuousDistribution spread) {
    double ratio = estimate / standardError;
    double reach = spread.inverseSurvivalProbability(UPPER_TAIL) * standardError;
    return new Estimate(
        level,
        term,
        estimate,
        standardError,
        ratio,
        2 * spread.survivalProbability(Math.abs(ratio)),
        estimate - reach,
        estimate + reach);
  }

  /** Under the names of R's broom. */
  public Map<String, Object> byName() {
    Map<String, Object> cells = new LinkedHashMap<>();
    if (!level.isEmpty()) {
      cells.put("y.level", level);
    }
    cells.put("term", term);
    cells.put("estimate", estimate);
    cells.put("std.error", error);
    cells.put("statistic", statistic);
    cells.put("p.value", p);
    cells.put("conf.low", low);
    cells.put("conf.high", high);
    return cells;
  }
}
