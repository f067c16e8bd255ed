package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.matrix.Band;
import org.blocktrack.internal.memory.Workspace;

/** The factor of a summed matrix on some of its rows, and solves with it. */
final class Face {
  /** A pivot below this share of its diagonal entry may be all rounding. */
  static final double WEAK = 1e-9;

  /** Raises a weak pivot, so that a solve moves far along a flat direction but stays finite. */
  static final Band.Repair RAISE = (_, diagonal) -> WEAK * diagonal;

  /** The rows of the matrix that are in it, ascending. */
  int[] rows = {};

  /** A number for each. */
  double[] vector = {};

  int count;

  private final Workspace space;
  private Band factor = new Band(0, 0, MemorySegment.NULL);

  Face(Workspace space) {
    this.space = space;
  }

  void clear(SummedMatrix matrix) {
    int room = matrix.indices.length;
    if (rows.length < room) {
      rows = new int[room];
      vector = new double[room];
      factor = Band.of(room, room, space);
    }
    count = 0;
  }

  void add(int row) {
    rows[count++] = row;
  }

  /** Returns how many pivots were weak. */
  int factorise(SummedMatrix matrix, Band.Repair repair) {
    factor.resized(count);
    for (int i = 0; i < count; i++) {
      double[] entries = matrix.entries[rows[i]];
      for (int j = i; j < count; j++) {
        vector[j] = entries[rows[j]];
      }
      factor.setRow(i, vector);
    }
    return factor.factorise(WEAK, repair);
  }

  /** During a repair, sets the vector to the flattest mix that ends with this place. */
  void findFlattest(int place) {
    factor.flattest(place, vector);
  }

  /** Takes a place out of the factor, so that a solve leaves it 0. */
  void drop(int place) {
    factor.drop(place);
  }

  boolean isDropped(int place) {
    return factor.isDropped(place);
  }

  /** Replaces the vector by its product with the inverse. */
  void solve() {
    factor.solve(vector);
  }

  /** Sets all of a vector over the coordinates to this one, with 0 off the face. */
  void spread(SummedMatrix matrix, double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < count; i++) {
      out[matrix.indices[rows[i]]] = vector[i];
    }
  }
}
