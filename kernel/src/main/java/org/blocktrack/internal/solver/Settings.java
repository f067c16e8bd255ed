package org.blocktrack.internal.solver;

import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.gradient.ScriptedChoices;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.StepSchedule;
import org.jspecify.annotations.Nullable;

/**
 * What the host asked for, with null where it left the choice to the solver.
 *
 * @param deferred whether to use the deferred engine
 * @param threads the most to use
 * @param chebyshev gives the polynomial to mix by, from the network's spectrum
 * @param evenBlocks whether to move the blocks' boundaries, so that they hold equal shares of the
 *     data
 * @param start gives each agent's first point
 * @param checkpoint to resume from
 */
public record Settings(
    SmoothObjective objective,
    Proximal proximal,
    Topology network,
    Definition method,
    Element precision,
    @Nullable Boolean deferred,
    int threads,
    long seed,
    int mixingRounds,
    @Nullable Function<Spectrum, Chebyshev> chebyshev,
    Messaging messaging,
    ScriptedChoices script,
    Exchange exchange,
    @Nullable Blocks blocks,
    boolean evenBlocks,
    @Nullable Integer batch,
    @Nullable StepSchedule steps,
    @Nullable Double damping,
    @Nullable IntFunction<double[]> start,
    @Nullable Path checkpoint) {
  private static final int DEFAULT_BATCH = 100;

  /**
   * Blocks and compressors pick weights by their number, so they keep the host's order. Collective.
   */
  Settings laidOut() {
    boolean whole = blocks == null ? !method.takes(Feature.BLOCKS) : blocks.count() == 1;
    if (!whole || messaging.compressor() != null) {
      return this;
    }
    SmoothObjective laidOut = objective.inFastestLayout(exchange);
    return new Settings(
        laidOut,
        new Proximal(proximal.l1(), proximal.lower(), proximal.upper(), laidOut.intercepts()),
        network,
        method,
        precision,
        deferred,
        threads,
        seed,
        mixingRounds,
        chebyshev,
        messaging,
        script,
        exchange,
        blocks,
        evenBlocks,
        batch,
        steps,
        damping,
        start,
        checkpoint);
  }

  int features() {
    return objective.features();
  }

  int agents() {
    return network.agents();
  }

  boolean hosted() {
    return objective instanceof HostObjective;
  }

  /** Whether the host's own loop supplies the gradients. */
  public boolean asksAndTells() {
    return objective instanceof HostObjective host && host.callback() == null;
  }

  /** Whether the solver may depart from the plain rule, since the host fixed none of its sizes. */
  boolean tunesItself() {
    return steps == null && damping == null && !hosted();
  }

  int batchInForce() {
    if (script.longestBatch() > 0) {
      return script.longestBatch();
    }
    if (batch != null) {
      return batch;
    }
    Estimate estimate = method.estimate();
    return estimate == Estimate.EXACT || (hosted() && estimate.remembersRows())
        ? Sampling.ALL
        : DEFAULT_BATCH;
  }
}
