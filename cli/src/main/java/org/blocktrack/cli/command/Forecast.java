package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;

/** How many more iterations a run should need, from how its bound fell over its last half. */
final class Forecast {
  private static final double CLEAR_FALL = 1.5;

  private final boolean diminishing;

  /** The lowest bound so far at each reading, from the middle of the run on. */
  private final List<Reading> readings = new ArrayList<>();

  private record Reading(long iteration, double bound) {}

  /** With diminishing steps the bound falls as a power of k, and else geometrically. */
  Forecast(boolean diminishing) {
    this.diminishing = diminishing;
  }

  void add(long iteration, double bound) {
    if (!(bound > 0) || (!readings.isEmpty() && iteration <= readings.getLast().iteration)) {
      return;
    }
    readings.add(
        new Reading(
            iteration, readings.isEmpty() ? bound : Math.min(bound, readings.getLast().bound)));
    while (readings.size() > 2 && readings.get(1).iteration <= iteration / 2) {
      readings.removeFirst();
    }
  }

  /** Empty until there are two readings. A bound that does not fall is taken to fall as 1/k. */
  OptionalDouble iterationsLeft(double tolerance, long now) {
    if (readings.size() < 2) {
      return OptionalDouble.empty();
    }
    Reading first = readings.getFirst();
    Reading last = readings.getLast();
    double fallen = Math.log(first.bound / last.bound);
    double toFall = Math.max(0, Math.log(last.bound / tolerance));
    double power =
        Math.max(1, fallen / Math.log((double) last.iteration / Math.max(1, first.iteration)));
    double byPower = last.iteration * Math.exp(toFall / power);
    double geometric = last.iteration + (last.iteration - first.iteration) * toFall / fallen;
    return OptionalDouble.of(Math.max(0, (diminishing || fallen == 0 ? byPower : geometric) - now));
  }

  /**
   * Whether the estimate is worth showing. A constant step's bound may stand still for long and
   * then drop, so it must have fallen clearly.
   */
  boolean isTelling() {
    return readings.size() >= 2
        && readings.getFirst().bound > CLEAR_FALL * readings.getLast().bound;
  }

  /** Such as "about 40 s", in the largest unit that leaves at least two. */
  static String duration(double seconds) {
    if (seconds >= 2 * 86_400) {
      return seconds > 365 * 86_400 ? "over a year" : about(seconds / 86_400, "days");
    }
    if (seconds >= 120) {
      return seconds >= 2 * 3600 ? about(seconds / 3600, "hours") : about(seconds / 60, "minutes");
    }
    return about(seconds, "s");
  }

  private static String about(double count, String unit) {
    return "about " + (long) Math.ceil(count) + " " + unit;
  }
}
