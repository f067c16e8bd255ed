package org.blocktrack.model.internal.rows;

import java.util.Arrays;

/** One row on its way from a reader to memory. It is filled again for every row. */
public final class Row {
  private static final String[] NO_CATEGORIES = {};

  public Label label = Label.NONE;

  /** A reader sets it only where the row has one. */
  public double weight = 1;

  /** Which of the source's {@link RowSource#parts} it is in, or −1. */
  public int part = -1;

  /** What is added to its margin. */
  public double offset;

  /** The value in each one-hot column. */
  public String[] categories = NO_CATEGORIES;

  public int size;
  public double[] values;

  /** For a sparse row, the ascending index of each value. A dense row does not use it. */
  public int[] indices;

  public Row() {
    this(16, true);
  }

  /** With room for so many entries. */
  public Row(int room, boolean sparse) {
    values = new double[room];
    indices = new int[sparse ? room : 0];
  }

  /** Returns this row. */
  public Row copyFrom(Row other, boolean sparse) {
    label = other.label;
    weight = other.weight;
    offset = other.offset;
    categories = other.categories.length == 0 ? NO_CATEGORIES : other.categories.clone();
    resize(other.size);
    System.arraycopy(other.values, 0, values, 0, size);
    if (sparse) {
      indices = indices.length < size ? new int[size] : indices;
      System.arraycopy(other.indices, 0, indices, 0, size);
    }
    return this;
  }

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
