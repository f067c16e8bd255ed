package org.blocktrack.internal.solver;

/**
 * The iterations at which a run looks for divergence and convergence. They depend on the problem
 * alone, so a resumed run stops where an unbroken one would, on any number of threads.
 */
record CheckSchedule(long interval) {
  /** Checks take at most this share of the time, at costs that are reckoned on the high side. */
  private static final double SHARE = 1 / 8.0;

  /** Late in a run, the gap between checks is this share of the iterations so far. */
  private static final int GROWTH = 16;

  static CheckSchedule of(double checkNanos, double stepNanos) {
    return new CheckSchedule((long) Math.ceil(checkNanos / SHARE / stepNanos));
  }

  long firstFrom(long iteration) {
    long check = interval;
    while (check < iteration) {
      check += Math.max(interval, check / GROWTH);
    }
    return check;
  }
}
