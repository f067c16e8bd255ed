package org.blocktrack.bench.workload;

import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.solver.Iteration;
import org.blocktrack.internal.solver.Session;

/**
 * Reaches the kernel's private fields: for the raw rows, for single phases, and to replace the
 * steps.
 */
public final class Internals {
  private Internals() {}

  public static Rows rows(Samples samples) {
    return field(samples, "rows", Rows.class);
  }

  /** Drawing the batches and blocks, and computing G. */
  public static Runnable gradient(Solver solver) {
    Iteration iteration = iterationOf(solver);
    return () -> {
      iteration.oracle().draw(1);
      iteration.oracle().evaluate(iteration.state());
    };
  }

  /** X ← W(X − γY) and Y ← WY. */
  public static Runnable mixing(Solver solver) {
    Iteration iteration = iterationOf(solver);
    double step = solver.steps().at(0);
    return () -> iteration.state().mix(1, MixingOrder.STEP_THEN_MIX, step);
  }

  /** Y ← Y + G′ − G, for the blocks last drawn. */
  public static Runnable tracking(Solver solver) {
    return iterationOf(solver).rule()::track;
  }

  /** A constant step in place of the default ones, which keeps the scaling that came with them. */
  public static void replaceSteps(Solver solver, double step) {
    try {
      var field = Iteration.class.getDeclaredField("steps");
      field.setAccessible(true);
      field.set(iterationOf(solver), StepSchedule.constant(step));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The kernel no longer has the field steps", e);
    }
  }

  private static Iteration iterationOf(Solver solver) {
    return field(solver, "session", Session.class).iteration();
  }

  private static <T> T field(Object owner, String name, Class<T> type) {
    try {
      var field = owner.getClass().getDeclaredField(name);
      field.setAccessible(true);
      return type.cast(field.get(owner));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("The kernel no longer has the field " + name, e);
    }
  }
}
