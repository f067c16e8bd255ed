package org.blocktrack.internal.simd;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Arguments on which any loop can be called. The build takes a parameter from the method of its
 * name, or else by its type and its place in the list. The shapes go through all the loops'
 * branches, since C2 compiles a branch that it has never seen as a trap.
 */
final class Sample {
  static final int SHAPES = 6;
  static final int SEGMENT_BYTES = 24 << 10;
  private static final int PITCH = 384;
  private static final int ARRAY_LENGTH = 6 * PITCH * RowKernels.WIDEST;
  private static final int[] VECTORS = {1, 1, 2, 12, 24, 4};
  private static final MemorySegment ZEROS = Arena.ofAuto().allocate(1024);

  private final int lanes;
  private final int[] rows = new int[RowKernels.MOST_ROWS];
  private final Operand[] operands = new Operand[4];

  /** With one of each, all parameters share it, which does no harm while all numbers are 0. */
  final float[][] floats;

  final double[][] doubles;
  MemorySegment[] memory;
  double unit;
  int shape;

  Sample(int lanes, MemorySegment... memory) {
    this.lanes = lanes;
    this.memory = memory;
    floats = new float[memory.length][ARRAY_LENGTH];
    doubles = new double[memory.length][ARRAY_LENGTH];
    Arrays.setAll(operands, _ -> new Operand());
    Arrays.setAll(rows, r -> r % 3);
  }

  int length() {
    return VECTORS[shape] * lanes + (shape % 2 == 0 ? 0 : shape == 1 ? 1 : lanes - 1);
  }

  /** High on average, since C2 inlines a slice in a loop only if that is often made. */
  int count() {
    return shape == SHAPES - 1 ? 2 * lanes + 1 : shape == 2 ? 30 : 1 + shape % 2;
  }

  int strips() {
    return shape == 1 ? 2 : 1;
  }

  int classes() {
    return 2;
  }

  int pitch() {
    return PITCH;
  }

  int[] rows() {
    return rows;
  }

  MemorySegment columns() {
    return ZEROS;
  }

  MemorySegment segment(int place) {
    return memory[place % memory.length];
  }

  Operand operand(int place) {
    return operands[place]
        .point(segment(2 * place), segment(2 * place + 1), offset(place), number(place))
        .weigh(number(place + 1), number(place + 2));
  }

  float[] floats(int place) {
    return floats[place % floats.length];
  }

  double[] doubles(int place) {
    return doubles[place % doubles.length];
  }

  double number(int place) {
    return unit * (place + 1);
  }

  int offset(int place) {
    return place % 3;
  }
}
