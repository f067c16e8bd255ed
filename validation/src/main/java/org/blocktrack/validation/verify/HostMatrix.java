package org.blocktrack.validation.verify;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.stream.IntStream;
import org.blocktrack.OffHeap;
import org.blocktrack.Precision;
import org.blocktrack.validation.reference.Matrices;

/** A matrix in native memory, row after row, as a host would keep it. */
record HostMatrix(MemorySegment segment, Precision precision, int rows, int width) {
  static HostMatrix of(double[][] values, Precision precision, Arena arena) {
    int width = values[0].length;
    long bytes =
        (long) values.length * width * (precision == Precision.FLOAT ? Float.BYTES : Double.BYTES);
    HostMatrix matrix =
        new HostMatrix(OffHeap.allocate(arena, bytes), precision, values.length, width);
    matrix.write(values);
    return matrix;
  }

  double[][] read() {
    return Matrices.rows(
        rows, i -> IntStream.range(i * width, (i + 1) * width).mapToDouble(this::get).toArray());
  }

  void write(double[]... values) {
    for (int at = 0; at < rows * width; at++) {
      double value = values[at / width][at % width];
      if (precision == Precision.FLOAT) {
        segment.setAtIndex(JAVA_FLOAT, at, (float) value);
      } else {
        segment.setAtIndex(JAVA_DOUBLE, at, value);
      }
    }
  }

  private double get(int at) {
    return precision == Precision.FLOAT
        ? segment.getAtIndex(JAVA_FLOAT, at)
        : segment.getAtIndex(JAVA_DOUBLE, at);
  }
}
