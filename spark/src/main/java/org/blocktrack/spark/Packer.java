package org.blocktrack.spark;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Iterator;
import org.apache.spark.sql.catalyst.InternalRow;
import org.blocktrack.model.internal.data.SampleLayout;
import org.blocktrack.model.internal.rows.Row;
import scala.Tuple2;

/**
 * Checks a partition's rows, and packs them into blocks that are dealt out to the tasks in turn.
 * That evens out skewed partitions. A block's key holds its partition and its place there.
 *
 * <p>A row is its label and weight, the vector's length, the number of values and the bytes of
 * each, their indices unless all are there, and the values.
 */
final class Packer implements Iterator<Tuple2<Long, byte[]>> {
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int HEAD_BYTES = 2 * Double.BYTES + 2 * Integer.BYTES + 1;
  private static final int MOST_CLASSES = 1 << 20;

  /** The fields in which Spark keeps a vector. */
  private static final int KIND = 0;

  private static final int SIZE = 1;
  private static final int INDICES = 2;
  private static final int VALUES = 3;

  private final Iterator<InternalRow> rows;
  private final boolean classes;
  private ByteBuffer block = view(new byte[2 * BLOCK_BYTES]);
  private long key;

  /** Where a block's rows go. The row is filled again for each. */
  interface Visitor {
    void visit(Row row, double label, int features);
  }

  /** Each row has a label, a weight and a vector. */
  Packer(int partition, Iterator<InternalRow> rows, boolean classes) {
    this.rows = rows;
    this.classes = classes;
    key = (long) partition << Integer.SIZE;
  }

  private static ByteBuffer view(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }

  static int taskOf(long key, int tasks) {
    return (int) (((key >>> Integer.SIZE) + (int) key) % tasks);
  }

  @Override
  public boolean hasNext() {
    return rows.hasNext();
  }

  @Override
  public Tuple2<Long, byte[]> next() {
    block.clear();
    do {
      pack(rows.next());
    } while (block.position() < BLOCK_BYTES && rows.hasNext());
    byte[] bytes = new byte[block.position()];
    block.get(0, bytes);
    return new Tuple2<>(key++, bytes);
  }

  private static void require(boolean good, String fault, double value) {
    if (!good) {
      throw new IllegalArgumentException(
          fault.formatted(value) + " Mend those rows, or filter them out.");
    }
  }

  private void pack(InternalRow row) {
    require(!row.isNullAt(0), "A label is null.", 0);
    require(!row.isNullAt(1), "A weight is null.", 0);
    require(!row.isNullAt(2), "A vector of features is null.", 0);
    double label = row.getDouble(0);
    double weight = row.getDouble(1);
    require(Double.isFinite(label), "A label is %s.", label);
    require(
        !classes || (label >= 0 && label < MOST_CLASSES && label == Math.rint(label)),
        "A label is %s, and classes must be 0, 1, 2 and so on.",
        label);
    require(
        weight >= 0 && Double.isFinite(weight),
        "A weight is %s, and must be a finite number from 0.",
        weight);
    InternalRow vector = row.getStruct(2, VALUES + 1);
    boolean sparse = vector.getByte(KIND) == 0;
    double[] values = vector.getArray(VALUES).toDoubleArray();
    int[] indices = sparse ? vector.getArray(INDICES).toIntArray() : new int[values.length];
    int count = 0;
    int width = 1;
    for (int k = 0; k < values.length; k++) {
      double value = values[k];
      if (value != 0) {
        require(Double.isFinite(value), "A feature is %s.", value);
        width = Math.max(width, SampleLayout.narrowestFor(value).bytes());
        indices[count] = sparse ? indices[k] : k;
        values[count++] = value;
      }
    }
    if (weight > 0) {
      int features = sparse ? vector.getInt(SIZE) : values.length;
      makeRoom(HEAD_BYTES + (long) count * (Integer.BYTES + width));
      block.putDouble(label).putDouble(weight).putInt(features).putInt(count).put((byte) width);
      putEntries(count < features ? count : 0, indices, count, values, width);
    }
  }

  private void makeRoom(long bytes) {
    if (block.remaining() < bytes) {
      block = view(new byte[Math.toIntExact(BLOCK_BYTES + bytes)]).put(block.flip());
    }
  }

  private void putEntries(int listed, int[] indices, int count, double[] values, int width) {
    for (int k = 0; k < listed; k++) {
      block.putInt(indices[k]);
    }
    for (int k = 0; k < count; k++) {
      switch (width) {
        case 1 -> block.put((byte) (int) values[k]);
        case Float.BYTES -> block.putFloat((float) values[k]);
        default -> block.putDouble(values[k]);
      }
    }
  }

  /** Returns the bytes of the block's widest value. */
  static int unpack(byte[] packed, Row row, Visitor visitor) {
    ByteBuffer block = view(packed);
    int widest = 1;
    while (block.hasRemaining()) {
      double label = block.getDouble();
      row.weight = block.getDouble();
      int features = block.getInt();
      row.resize(block.getInt());
      int width = block.get();
      row.listIndices();
      for (int k = 0; k < row.size && row.size < features; k++) {
        row.indices[k] = block.getInt();
      }
      for (int k = 0; k < row.size; k++) {
        row.values[k] =
            width == 1
                ? block.get() & 0xff
                : width == Float.BYTES ? block.getFloat() : block.getDouble();
      }
      widest = Math.max(widest, width);
      visitor.visit(row, label, features);
    }
    return widest;
  }
}
