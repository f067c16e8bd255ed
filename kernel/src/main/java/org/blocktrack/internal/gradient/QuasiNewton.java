package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/** Limited-memory BFGS for a convex function, from gradients alone and with no allocation. */
public final class QuasiNewton {
  private static final int HISTORY = 12;

  private static final int MOST_TRIALS = 30;

  private final VectorKernels ops;
  private final int n;
  private final int mostSteps;
  private final double epsilon;
  private final MemorySegment[] moves;
  private final MemorySegment[] changes;
  private final MemorySegment gradient;
  private final MemorySegment origin;
  private final double[] curvatures = new double[HISTORY];
  private final double[] projections = new double[HISTORY];

  /** Writes the gradient at the point being minimised. */
  @FunctionalInterface
  public interface Slope {
    void into(MemorySegment out);
  }

  public QuasiNewton(Workspace space, Element type, int length, int mostSteps) {
    this.mostSteps = mostSteps;
    ops = Kernels.vectors(type);
    n = length;
    epsilon = type.epsilon();
    moves = space.rows(HISTORY, n, type);
    changes = space.rows(HISTORY, n, type);
    gradient = space.rows(1, n, type)[0];
    origin = space.rows(1, n, type)[0];
  }

  /** Moves the point in place until its gradient is at the level of rounding. */
  public void minimise(
      Slope slope, MemorySegment point, MemorySegment firstGradient, double noise) {
    gradient.copyFrom(firstGradient);
    double goal = Math.max(4 * noise, 16 * epsilon * ops.norm(gradient, n));
    for (int step = 0; step < mostSteps && ops.norm(gradient, n) > goal; step++) {
      int slot = step % HISTORY;
      direction(step, moves[slot]);
      changes[slot].copyFrom(gradient);
      double length = search(slope, point, moves[slot]);
      ops.scale(moves[slot], 0, length, moves[slot], 0, n);
      ops.combine(changes[slot], 1, gradient, -1, changes[slot], n);
      curvatures[slot] = ops.dot(moves[slot], changes[slot], n);
      if (!(curvatures[slot] > 0) || ops.norm(moves[slot], n) <= 2 * epsilon * ops.norm(point, n)) {
        return;
      }
    }
  }

  /** The two-loop recursion, over the history that this step's slot does not overwrite. */
  private void direction(int step, MemorySegment out) {
    int oldest = Math.max(0, step - HISTORY + 1);
    ops.scale(out, 0, -1, gradient, 0, n);
    for (int past = step - 1; past >= oldest; past--) {
      int slot = past % HISTORY;
      projections[slot] = ops.dot(moves[slot], out, n) / curvatures[slot];
      ops.combine(out, 1, out, -projections[slot], changes[slot], n);
    }
    if (step > 0) {
      int last = (step - 1) % HISTORY;
      ops.scale(out, 0, curvatures[last] / ops.dot(changes[last], changes[last], n), out, 0, n);
    }
    for (int past = oldest; past < step; past++) {
      int slot = past % HISTORY;
      double back = ops.dot(changes[slot], out, n) / curvatures[slot];
      ops.combine(out, 1, out, projections[slot] - back, moves[slot], n);
    }
  }

  /** Finds a length at which the slope along the direction has flattened, and moves there. */
  private double search(Slope slope, MemorySegment point, MemorySegment direction) {
    origin.copyFrom(point);
    double initial = ops.dot(gradient, direction, n);
    double low = 0;
    double lowSlope = initial;
    double high = Double.POSITIVE_INFINITY;
    double highSlope = 0;
    double length = 1;
    for (int trial = 1; ; trial++) {
      ops.combine(point, 1, origin, length, direction, n);
      slope.into(gradient);
      double now = ops.dot(gradient, direction, n);
      if ((now >= 0.9 * initial && now <= -0.5 * initial) || trial == MOST_TRIALS) {
        return length;
      }
      // A trial that overflows has gone too far.
      if (now < 0 && Double.isFinite(now)) {
        low = length;
        lowSlope = now;
      } else {
        high = length;
        highSlope = now;
      }
      double secant = Double.isFinite(highSlope) ? lowSlope / (lowSlope - highSlope) : 0;
      length =
          Double.isInfinite(high) ? 8 * length : low + (high - low) * Math.clamp(secant, 0.01, 0.9);
    }
  }
}
