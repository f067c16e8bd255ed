package org.blocktrack.internal.solver;

import java.nio.file.Path;
import java.util.function.IntFunction;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.gradient.ScriptedChoices;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.StepSchedule;
import org.jspecify.annotations.Nullable;

/**
 * What the host asked for, with null where it left the choice to the solver.
 *
 * @param deferred whether to use the deferred engine
 * @param threads the most to use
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
    ScriptedChoices script,
    Exchange exchange,
    @Nullable Blocks blocks,
    @Nullable Integer batch,
    @Nullable StepSchedule steps,
    @Nullable Double damping,
    @Nullable IntFunction<double[]> start,
    @Nullable Path checkpoint) {
  private static final int DEFAULT_BATCH = 100;

  int features() {
    return objective.features();
  }

  int agents() {
    return network.agents();
  }

  /** Whether the host's own loop supplies the gradients. */
  public boolean asksAndTells() {
    return objective instanceof HostObjective host && host.callback() == null;
  }

  int batchInForce() {
    if (script.longestBatch() > 0) {
      return script.longestBatch();
    }
    if (batch != null) {
      return batch;
    }
    return method.estimate() == Estimate.EXACT ? Sampling.ALL : DEFAULT_BATCH;
  }
}
