package org.blocktrack.validation.verify;

/**
 * The worst of one kind of comparison.
 *
 * @param difference the largest in any entry of X or Y; infinite if a run threw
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

  WorstDifference merged(WorstDifference other) {
    WorstDifference worse = other.difference > difference ? other : this;
    return new WorstDifference(
        check, precision, runs + other.runs, worse.difference, worse.tolerance, worse.worstCase);
  }

  String title() {
    return check + ", " + precision;
  }
}
