package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import dev.ludovic.netlib.blas.JavaBLAS;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** netlib's BLAS in Java, which is VectorBLAS when the vector module is there. */
final class NetlibBlas implements Blas {
  private static final JavaBLAS BLAS = JavaBLAS.getInstance();

  /** With the array's header this fills a cache line, on which a large array starts. */
  private static final int PAD = 12;

  private final float[] memory;

  NetlibBlas(int floats) {
    if (!BLAS.getClass().getSimpleName().equals("VectorBLAS")) {
      throw new IllegalStateException("netlib chose " + BLAS.getClass() + ", not VectorBLAS.");
    }
    memory = new float[PAD + floats];
  }

  @Override
  public float get(int at) {
    return memory[PAD + at];
  }

  @Override
  public void set(int at, float value) {
    memory[PAD + at] = value;
  }

  @Override
  public void load(MemorySegment floats) {
    MemorySegment.copy(floats, JAVA_FLOAT, 0, memory, PAD, (int) (floats.byteSize() / Float.BYTES));
  }

  @Override
  public void clear(int length, int at) {
    Arrays.fill(memory, PAD + at, PAD + at + length, 0);
  }

  @Override
  public void copy(int length, int from, int to) {
    System.arraycopy(memory, PAD + from, memory, PAD + to, length);
  }

  @Override
  public float dot(int length, int first, int second) {
    return BLAS.sdot(length, memory, PAD + first, 1, memory, PAD + second, 1);
  }

  @Override
  public void axpy(int length, float factor, int from, int to) {
    BLAS.saxpy(length, factor, memory, PAD + from, 1, memory, PAD + to, 1);
  }

  @Override
  public void blend(int length, int from, int stride, int weights, int to) {
    clear(length, to);
    for (int k = 0; k < 3; k++) {
      axpy(length, get(weights + k), from + k * stride, to);
    }
  }
}
