package org.blocktrack.internal.solver;

import java.nio.file.Path;
import java.util.Objects;
import java.util.function.IntFunction;
import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Messaging;
import org.jspecify.annotations.Nullable;

/**
 * The settings together with what they apply to: the data, the network and the other ranks.
 *
 * @param start gives each agent's first point
 * @param checkpoint to resume from
 */
public record Request(
    Settings settings,
    SmoothObjective objective,
    Proximal proximal,
    Topology network,
    Exchange exchange,
    @Nullable IntFunction<double[]> start,
    @Nullable Path checkpoint) {
  /**
   * Blocks, compressors and the host's map pick weights by their number, so they keep the host's
   * order. Collective.
   */
  Request laidOut() {
    Blocks blocks = settings.blocks();
    boolean whole = blocks == null ? !method().takes(Feature.BLOCKS) : blocks.count() == 1;
    if (!whole || settings.compression() != null || proximal.hosts() != null) {
      return this;
    }
    SmoothObjective laidOut = objective.inFastestLayout(exchange);

    return new Request(
        settings, laidOut, proximal.on(laidOut), network, exchange, start, checkpoint);
  }

  /** The same problem for another method, from another start. */
  Request by(Definition other, @Nullable IntFunction<double[]> from) {
    return new Request(settings.by(other), objective, proximal, network, exchange, from, null);
  }

  /** The same settings for another problem. */
  Request on(SmoothObjective other, Proximal term) {
    return new Request(settings, other, term, network, exchange, null, null);
  }

  public Definition method() {
    return settings.method();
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

  /** Whether a batch is drawn from rows that the solver can read. */
  boolean hasRows() {
    return objective instanceof LinearObjective;
  }

  /** Whether the host's own loop supplies the gradients. */
  public boolean asksAndTells() {
    return objective instanceof HostObjective host && host.callback() == null;
  }

  /** Whether the solver may depart from the plain rule, since the host fixed none of its sizes. */
  boolean tunesItself() {
    return settings.steps() == null && settings.damping() == null && !hosted();
  }

  /** Whether the method needs a step or a damping that the host did not give. */
  boolean needsDefaultSteps() {
    return (method().takes(Feature.STEPS) && settings.steps() == null)
        || (method().takes(Feature.DAMPING) && settings.damping() == null);
  }

  int batchInForce() {
    int scripted = settings.script().longestBatch();
    return scripted > 0
        ? scripted
        : Objects.requireNonNullElse(
            settings.batch(),
            objective.canSample() ? method().estimator().defaultBatch(hasRows()) : Sampling.ALL);
  }

  /** Whether rows are drawn by their curvature, in epochs that are planned on the way. */
  boolean plansItself() {
    return method().estimator().plans()
        && tunesItself()
        && hasRows()
        && settings.script().longestBatch() == 0;
  }

  Messaging messaging() {
    Compressor compressor = settings.compression();
    return new Messaging(
        settings.linkFailures(),
        settings.messageLoss(),
        compressor,
        compressor == null ? 1 : compressor.fidelity(features()),
        Objects.requireNonNullElse(settings.consensusStep(), 0.0),
        Objects.requireNonNullElse(settings.localSteps(), 0.0));
  }
}
