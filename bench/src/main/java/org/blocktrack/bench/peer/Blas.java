package org.blocktrack.bench.peer;

import java.lang.foreign.MemorySegment;

/** A BLAS over one block of floats that it owns. Vectors are given by their offsets in it. */
interface Blas {
  float get(int at);

  void set(int at, float value);

  /** Copies the floats to offset 0. */
  void load(MemorySegment floats);

  void clear(int length, int at);

  void copy(int length, int from, int to);

  float dot(int length, int first, int second);

  void axpy(int length, float factor, int from, int to);

  /** The vector at {@code to} becomes the weighted sum of three that are a stride apart. */
  void blend(int length, int from, int stride, int weights, int to);
}
