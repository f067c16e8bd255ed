package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.ifLess;
import static org.blocktrack.internal.simd.Lanes.plus;
import static org.blocktrack.internal.simd.Lanes.read;
import static org.blocktrack.internal.simd.Lanes.splat;
import static org.blocktrack.internal.simd.Lanes.write;

import jdk.incubator.vector.FloatVector;

/** Adds up the lanes of vectors by a fixed tree, which reduceLanes does not promise. */
final class Sums {
  /**
   * For each power of two, from that many vectors on: 1 in the lanes whose numbers have that bit.
   */
  private static final float[] UPPER = new float[COUNT * COUNT];

  static {
    for (int at = 0; at < UPPER.length; at++) {
      UPPER[at] = Math.signum((at / COUNT) & (at % COUNT));
    }
  }

  private Sums() {}

  /** The length of an array for so many vectors, with what {@link #ofLanes} reads beyond them. */
  static int room(int vectors) {
    return (vectors + COUNT) * COUNT + Platform.PADDING;
  }

  /** Replaces number r of the array by the sum of its vector r, of so many lanes. */
  static void ofLanes(float[] parts, int count, int lanes) {
    if (lanes == COUNT && COUNT > 2) {
      fold(parts, count);
    } else {
      foldLanes(parts, count, lanes);
    }
  }

  /** Each round packs two vectors into one. Loads at shifted places stand in for shuffles. */
  @Counted
  private static void fold(float[] parts, int count) {
    int end = ((count + COUNT - 1) & -COUNT) * COUNT;
    for (int gap = 1; gap < COUNT; gap += gap) {
      FloatVector upper = read(UPPER, gap * COUNT);
      end >>= 1;
      for (int at = 0; at < end; at += COUNT) {
        int pair = 2 * at;
        FloatVector own = ifLess(splat(0), upper, read(parts, pair + COUNT), read(parts, pair));
        FloatVector other =
            ifLess(splat(0), upper, read(parts, pair + COUNT - gap), read(parts, pair + gap));
        write(parts, at, plus(own, other));
      }
    }
  }

  public static void foldPlainly(float[] parts, int count) {
    foldLanes(parts, count, COUNT);
  }

  private static void foldLanes(float[] parts, int count, int lanes) {
    for (int end = count * lanes / 2; end >= count; end /= 2) {
      for (int at = 0; at < end; at++) {
        parts[at] = parts[2 * at] + parts[2 * at + 1];
      }
    }
  }
}
