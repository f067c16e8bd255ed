package org.blocktrack.validation.verify;

/**
 * The worst of one kind of comparison.
 *
 * @param difference the largest that was found; infinite if a run threw or gave NaN
 * @param worstCase describes the run that gave it
 */
record WorstDifference(
    String check,
    String precision,
    int runs,
    double difference,
    double tolerance,
    String worstCase) {
  boolean passed() {
    return difference <= tolerance;
  }

  /** The same result as a part of a wider check. */
  WorstDifference under(String wider) {
    return new WorstDifference(
        wider, precision, runs, difference, tolerance, check + ", " + worstCase);
  }

  WorstDifference merged(WorstDifference other) {
    WorstDifference worse = other.isWorseThan(this) ? other : this;
    return new WorstDifference(
        check, precision, runs + other.runs, worse.difference, worse.tolerance, worse.worstCase);
  }

  /** The tolerances may differ, so a failure outranks any difference that passed. */
  private boolean isWorseThan(WorstDifference other) {
    return passed() == other.passed() ? difference > other.difference : other.passed();
  }

  String title() {
    return check + ", " + precision;
  }
}
