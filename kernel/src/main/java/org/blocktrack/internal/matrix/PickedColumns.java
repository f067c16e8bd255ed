package org.blocktrack.internal.matrix;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The columns of the rows that enter a {@link Gram} matrix, each at its place there. */
public final class PickedColumns {
  /** By column, or −1. */
  final int[] placeOf;

  /** By place. */
  final int[] columns;

  /** By place, what is taken from the stored values. It is 0 for a column that any row lacks. */
  final double[] centres;

  int size;
  boolean centred;

  /** With none picked, and room for so many. */
  public PickedColumns(int features, int most) {
    placeOf = new int[features];
    Arrays.fill(placeOf, -1);
    columns = new int[most];
    centres = new double[most];
  }

  public static PickedColumns all(int features) {
    PickedColumns all = new PickedColumns(features, features);
    IntStream.range(0, features).forEach(column -> all.add(column, 0));
    return all;
  }

  public void clear() {
    for (; size > 0; size--) {
      placeOf[columns[size - 1]] = -1;
    }
    centred = false;
  }

  /** In ascending order, but that the last column may come first, if every row has it. */
  public void add(int column, double centre) {
    placeOf[column] = size;
    columns[size] = column;
    centres[size++] = centre;
    centred |= centre != 0;
  }

  /** 1 if the last column comes before others, and else 0. */
  int lead() {
    return size > 1 && columns[0] > columns[1] ? 1 : 0;
  }
}
