package org.blocktrack.internal.simd;

import static org.blocktrack.internal.simd.Lanes.COUNT;
import static org.blocktrack.internal.simd.Lanes.pick;
import static org.blocktrack.internal.simd.Lanes.plus;
import static org.blocktrack.internal.simd.Lanes.read;
import static org.blocktrack.internal.simd.Lanes.write;

import jdk.incubator.vector.FloatVector;

/** Adds up the lanes of vectors by a fixed tree, which reduceLanes does not promise. */
final class Sums {
  /** The pairs of vectors that become one vector in registers, by three rounds of the tree. */
  private static final int PAIRS = 4;

  /** The places of the even lanes of two vectors, and then those of the odd ones. */
  private static final float[] PLACES = new float[2 * COUNT];

  static {
    for (int at = 0; at < PLACES.length; at++) {
      PLACES[at] = 2 * (at % COUNT) + (at < COUNT ? 0 : 1);
    }
  }

  private Sums() {}

  /** The length of an array for so many vectors, with what {@link #ofLanes} reads beyond them. */
  static int room(int vectors) {
    return (vectors + COUNT) * COUNT + Platform.PADDING;
  }

  /** Replaces number r of the array by the sum of its vector r, of so many lanes. */
  static void ofLanes(float[] parts, int count, int lanes) {
    if (lanes == COUNT && COUNT >= 2 * PAIRS) {
      fold(parts, count);
    } else {
      foldLanes(parts, count, lanes);
    }
  }

  private static FloatVector addNeighbours(
      FloatVector first, FloatVector second, FloatVector even, FloatVector odd) {
    return plus(pick(even, first, second), pick(odd, first, second));
  }

  /** For 8 or 16 lanes. */
  private static void fold(float[] parts, int count) {
    FloatVector even = read(PLACES, 0);
    FloatVector odd = read(PLACES, COUNT);
    FloatVector[] sum = new FloatVector[PAIRS];
    int end = (count + COUNT - 1) & -COUNT;
    for (int r = 0; r < end; r += 2 * PAIRS) {
      for (int k = 0; k < PAIRS; k++) {
        FloatVector first = read(parts, (r + 2 * k) * COUNT);
        FloatVector second = read(parts, (r + 2 * k + 1) * COUNT);
        sum[k] = addNeighbours(first, second, even, odd);
      }
      FloatVector left = addNeighbours(sum[0], sum[1], even, odd);
      FloatVector right = addNeighbours(sum[2], sum[3], even, odd);
      write(parts, r * (COUNT / (2 * PAIRS)), addNeighbours(left, right, even, odd));
    }
    for (int r = 0; COUNT > 2 * PAIRS && r < end; r += COUNT) {
      FloatVector first = read(parts, 2 * r);
      FloatVector second = read(parts, 2 * r + COUNT);
      write(parts, r, addNeighbours(first, second, even, odd));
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
