package org.blocktrack;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.HostMatrices;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.gradient.ChosenRowsOracle;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * The gradients of a built-in objective, for a host that writes its own rule. X and G are m × n,
 * row after row, in the host's native memory, which must stay alive. If X is mapped or confined to
 * a thread, each call first copies the agent's row. The pass owns a little scratch memory until it
 * is closed. One thread at a time may use it, and no call allocates.
 */
public final class GradientPass implements AutoCloseable {
  private final HostMatrices matrices;
  private final ChosenRowsOracle oracle;
  private final MemorySegment[] results;
  private final VectorKernels ops;
  private final int features;

  private GradientPass(
      LinearObjective objective, int agents, Element element, MemorySegment x, MemorySegment g) {
    features = objective.features();
    matrices = new HostMatrices(element, agents, features);
    Require.that(x.asOverlappingSlice(g).isEmpty(), "X and G must not overlap.");
    MemorySegment points = matrices.checked(x, "X", false);
    MemorySegment gradients = matrices.checked(g, "G", true);
    LinearModel model = objective.model(SingleProcess.INSTANCE, agents);
    Resources resources = matrices.open();
    oracle =
        new ChosenRowsOracle(
            resources, model, matrices.rowsOf(points), !HostMatrices.isDirect(points));
    results = matrices.rowsOf(gradients);
    ops = resources.ops();
  }

  /**
   * {@return a pass that writes the gradients at X to G}
   *
   * @param objective one on {@link Samples}; an L1 term or a box is left to the host's rule
   * @param agents m, among whom its rows are dealt out as in a solver
   * @param precision the type of both matrices
   * @param x X
   * @param g G, apart from X
   */
  public static GradientPass over(
      Objective objective, int agents, Precision precision, MemorySegment x, MemorySegment g) {
    if (!(objective.smooth() instanceof LinearObjective linear)) {
      throw new IllegalArgumentException(
          "This pass is for the built-in linear models. For the host's own objective, call its"
              + " code.");
    }
    return new GradientPass(
        linear, Require.atLeast(1, agents, "The number of agents"), precision.element(), x, g);
  }

  /**
   * Sets every g_i to ∇f_i(x_i), from all the agent's rows.
   *
   * @throws ArithmeticException if a gradient is not finite
   */
  public void apply() {
    for (int agent = 0; agent < results.length; agent++) {
      write(agent, 0, features, null);
    }
  }

  /**
   * Sets one block of g_i to the estimate of ∇f_i(x_i) from a batch. The rest of g_i is left as it
   * is.
   *
   * @param agent i
   * @param from the block's first coordinate
   * @param to one past its last
   * @param batch numbers of rows that the agent owns, repeats allowed; or null for all its rows
   * @throws ArithmeticException if the gradient is not finite
   */
  public void apply(int agent, int from, int to, int @Nullable [] batch) {
    if (agent < 0 || agent >= results.length || from < 0 || from >= to || to > features) {
      throw new IllegalArgumentException(
          "Give an agent from 0 to "
              + (results.length - 1)
              + " and a block within the "
              + features
              + " coordinates, not agent "
              + agent
              + " and ["
              + from
              + ", "
              + to
              + ").");
    }
    if (batch != null && !oracle.mayDraw(agent, batch)) {
      throw new IllegalArgumentException(
          "The batch must be one or more of agent "
              + agent
              + "'s own rows, counted from 0 over all rows.");
    }
    write(agent, from, to, batch);
  }

  private void write(int agent, int from, int to, int @Nullable [] batch) {
    matrices.requireOpen();
    ops.scale(results[agent], from, 1, oracle.gradient(agent, from, to, batch), 0, to - from);
  }

  /** Frees the scratch memory. The host's matrices are left as they are. */
  @Override
  public void close() {
    matrices.close();
  }
}
