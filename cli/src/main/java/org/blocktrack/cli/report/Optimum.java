package org.blocktrack.cli.report;

/**
 * The minimum f* of a problem.
 *
 * @param accuracy the most by which the value may be wrong
 */
public record Optimum(double value, double accuracy) {
  /** It is NaN where the accuracy cannot tell it from 0, and so never negative. */
  public double gap(double objective) {
    return objective - value > accuracy ? objective - value : Double.NaN;
  }
}
