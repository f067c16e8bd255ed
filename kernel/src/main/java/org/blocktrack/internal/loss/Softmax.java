package org.blocktrack.internal.loss;

import org.blocktrack.internal.Require;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.RowKernels;

/** ln Σ exp(z_c) − z_v, with a margin for each class. The labels number the classes from 0. */
public final class Softmax extends Loss {
  private final int classes;

  public Softmax(int classes) {
    super("softmax", Labels.CLASSES, 0.5);
    this.classes = Require.atLeast(2, classes, "The number of classes");
  }

  @Override
  public int margins() {
    return classes;
  }

  @Override
  public String name() {
    return "softmax of " + classes + " classes";
  }

  @Override
  public Loss withClasses(int other) {
    return new Softmax(other);
  }

  @Override
  public boolean givesProbabilities() {
    return true;
  }

  @Override
  public int classOf(double label) {
    return (int) label;
  }

  /** The first of equals. */
  @Override
  public int predicted(double[] margins, int row, int count, double scale) {
    int stride = RowKernels.padded(count);
    int best = 0;
    for (int other = 1; other < classes; other++) {
      if (margins[other * stride + row] * scale > margins[best * stride + row] * scale) {
        best = other;
      }
    }
    return best;
  }

  @Override
  public double atZero(double label) {
    return Math.log(classes);
  }

  @Override
  public boolean slopes(double[] margins, double[] labels, int count, double scale, double weight) {
    boolean finite = Kernels.probabilities(margins, classes, count, scale, weight);
    for (int r = 0, stride = RowKernels.padded(count); r < count; r++) {
      margins[classOf(labels[r]) * stride + r] -= weight;
    }
    return finite;
  }

  /** From the likeliest class, whose probability cannot underflow. */
  @Override
  public void values(double[] margins, double[] labels, int count, double scale, double[] out) {
    int stride = RowKernels.padded(count);
    System.arraycopy(margins, 0, out, 0, classes * stride);
    Kernels.probabilities(out, classes, count, scale, 1);
    for (int r = 0; r < count; r++) {
      int top = predicted(margins, r, count, scale) * stride + r;
      double lead = (margins[top] - margins[classOf(labels[r]) * stride + r]) * scale;
      out[r] = lead - StrictMath.log(out[top]);
    }
  }

  /** The curvature is at most 2p(1 − p) where the likeliest class has the probability p ≥ 1/2. */
  @Override
  public void curvatureShares(
      double[] margins, double[] moves, double[] labels, int count, double scale, double[] out) {
    int stride = RowKernels.padded(count);
    for (int index = 0; index < classes * stride; index++) {
      out[index] = margins[index] * scale + Math.abs(moves[index]);
    }
    for (int r = 0; r < count; r++) {
      int top = predicted(margins, r, count, scale) * stride + r;
      out[top] -= 2 * Math.abs(moves[top]);
    }
    Kernels.probabilities(out, classes, count, 1, 1);
    for (int r = 0; r < count; r++) {
      double likeliest = Math.max(0.5, out[predicted(margins, r, count, scale) * stride + r]);
      out[r] = 4 * likeliest * (1 - likeliest);
    }
  }

  @Override
  public double recession(double[] moves, int row, int count, double label) {
    int stride = RowKernels.padded(count);
    return moves[predicted(moves, row, count, 1) * stride + row]
        - moves[classOf(label) * stride + row];
  }

  @Override
  public void curvatures(
      double[] margins,
      double[] labels,
      double[] slopes,
      double[] expected,
      int count,
      double[] out) {
    int stride = RowKernels.padded(count);
    System.arraycopy(slopes, 0, out, 0, classes * stride);
    for (int r = 0; r < count; r++) {
      // A class that is ruled out wrongly must still curve the objective.
      int own = classOf(labels[r]) * stride + r;
      out[own] = Math.max(out[own] + 1, 1e-10);
    }
  }
}
