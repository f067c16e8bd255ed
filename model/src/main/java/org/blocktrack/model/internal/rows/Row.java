package org.blocktrack.model.internal.rows;

import java.util.Arrays;

/** One row on its way from a reader to memory. It is filled again for every row. */
public final class Row {
  private static final String[] NO_CATEGORIES = {};

  public Label label = Label.NONE;

  /** A reader sets it only where the row has one. */
  public double weight = 1;

  /** What is added to its margin. */
  public double offset;

  /** The value in each one-hot column. */
  public String[] categories = NO_CATEGORIES;

  public int size;
  public double[] values = new double[16];

  /** For a sparse row, the ascending index of each value. A dense row does not use it. */
  public int[] indices = new int[16];

  /** Makes this a dense row of the given width, with values yet to be set. */
  public void resize(int width) {
    if (values.length < width) {
      values = new double[width];
    }
    size = width;
  }

  /** Makes a dense row a sparse one that lists every value. */
  public void listIndices() {
    if (indices.length < size) {
      indices = new int[size];
    }
    for (int k = 0; k < size; k++) {
      indices[k] = k;
    }
  }

  /** Puts the entries in the order of their indices. */
  public void sort() {
    long[] indexAndPlace = new long[size];
    Arrays.setAll(indexAndPlace, place -> (long) indices[place] << Integer.SIZE | place);
    Arrays.sort(indexAndPlace);
    double[] unsorted = Arrays.copyOf(values, size);
    for (int k = 0; k < size; k++) {
      indices[k] = (int) (indexAndPlace[k] >>> Integer.SIZE);
      values[k] = unsorted[(int) indexAndPlace[k]];
    }
  }

  /** Appends an entry. */
  public void add(int index, double value) {
    if (size >= indices.length) {
      indices = Arrays.copyOf(indices, 2 * size);
    }
    if (size == values.length) {
      values = Arrays.copyOf(values, 2 * size);
    }
    indices[size] = index;
    values[size++] = value;
  }
}
