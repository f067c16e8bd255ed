package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;
import org.blocktrack.internal.simd.VectorKernels;

/** One thread's scratch memory for passes over shares. */
final class Desk {
  private static final VectorKernels OPS = Kernels.vectors(Element.DOUBLE);

  /** A vector, and a sum of rows, on a share's own features. */
  final MemorySegment point;

  final MemorySegment sums;

  /** For a group of rows, as the losses take it. */
  final double[] labels = new double[RowKernels.MOST_ROWS + Platform.PADDING];

  final double[] margins;
  final double[] moves;
  final double[] slopes;
  final double[] spare;

  /** For shares that keep the columns of the data. */
  private final RowGroup group;

  Desk(LinearModel model, int longest, Workspace space) {
    point = space.doubles(longest);
    sums = space.doubles(longest);
    margins = new double[model.loss().margins() * RowKernels.MOST_ROWS + Platform.PADDING];
    moves = new double[margins.length];
    slopes = new double[margins.length];
    spare = new double[margins.length];
    group = new RowGroup(model.data(), model.layout(), Element.DOUBLE, longest, space);
  }

  RowGroup groupFor(Support support) {
    RowGroup own = support.group();
    return own == null ? group : own;
  }

  void clear(Support support) {
    OPS.clear(sums, 0, support.length());
  }
}
