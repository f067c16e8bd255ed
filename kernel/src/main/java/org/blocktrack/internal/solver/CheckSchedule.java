package org.blocktrack.internal.solver;

/**
 * The iterations at which a run looks for divergence and convergence. They depend on the problem
 * alone, so a resumed run stops where an unbroken one would, on any number of threads.
 *
 * @param first the first check, and the gap after it; gaps then double up to the interval
 */
record CheckSchedule(long first, long interval) {
  /** Checks take at most this share of the time, at costs that are reckoned on the high side. */
  private static final double SHARE = 1 / 8.0;

  /** Late in a run, the gap between checks is this share of the iterations so far. */
  private static final int GROWTH = 16;

  /** A sampled host's exact objective likely costs this many times what its size suggests. */
  private static final int LIKELY_DEARER = 4;

  private static final int AT_WORST_DEARER = 32;

  static CheckSchedule of(double checkNanos, double stepNanos) {
    long interval = (long) Math.ceil(checkNanos / SHARE / stepNanos);
    return new CheckSchedule(interval, interval);
  }

  /** For checks that pass over data of which the solver knows nothing. */
  CheckSchedule forUnknownData() {
    return new CheckSchedule(LIKELY_DEARER * first, AT_WORST_DEARER * interval);
  }

  long firstFrom(long iteration) {
    long check = first;
    while (check < iteration) {
      check += Math.max(Math.min(check, interval), check / GROWTH);
    }
    return check;
  }
}
