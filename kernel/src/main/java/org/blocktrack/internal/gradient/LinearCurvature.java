package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;

/** How curved a linear model's losses can be, after scaling: by row, by agent and by block. */
public final class LinearCurvature {
  private final LinearModel model;
  private final Sampling sampling;
  private final FeatureScaling ofFeatures;

  /** Turns a square of stored values into the smoothness that it adds to an f_i. */
  private final double factor;

  private final MemorySegment squaredLengths;
  private final OfAgent[] agents;
  private final Curvature worst;

  /** In squares of stored values. */
  private record OfAgent(
      double top, double sumOfRows, double longestRow, double blockTop, double longestRowBlock) {}

  private record Measures(MemorySegment squaredLengths, OfAgent[] agents) {}

  /** Collective. */
  public LinearCurvature(Resources resources, LinearModel model, Sampling sampling) {
    this.model = model;
    this.sampling = sampling;
    ofFeatures = sampling.scaling().laidOut(Layout.ofOneVector(model.data().features()));
    double scale = model.data().scale();
    factor = model.loss().curvature() * scale * scale / model.totalRows();
    Measures measures = resources.setUp().once(Measures.class, () -> measureAll(resources));
    squaredLengths = measures.squaredLengths;
    agents = measures.agents;
    double penalty =
        model.mu() / resources.agents() * sampling.scaling().largest(model.intercepts());
    Exchange exchange = resources.exchange();
    worst =
        new Curvature(
            model.convexity() / resources.agents(),
            penalty + largest(exchange, agent -> agents[agent].top),
            largest(exchange, agent -> agents[agent].longestRow * model.shards().size(agent)),
            penalty + largest(exchange, agent -> agents[agent].blockTop),
            largest(exchange, agent -> agents[agent].longestRowBlock * model.shards().size(agent)));
  }

  private Measures measureAll(Resources resources) {
    MemorySegment lengths = resources.setUp().space().doubles(model.data().count());
    OfAgent[] found = new OfAgent[resources.local()];
    try (Workspace scratch = new Workspace(Element.DOUBLE)) {
      MemorySegment factors =
          ofFeatures.row(scratch, Element.DOUBLE, false, model.data().features());
      PowerIteration[] workers = new PowerIteration[resources.team().size()];
      Arrays.setAll(workers, _ -> new PowerIteration(model.data(), factors, scratch));
      resources
          .team()
          .run(
              (agent, member) ->
                  found[agent] =
                      measure(agent, resources.first() + agent, workers[member], lengths),
              found.length,
              Costs.rows(model.data(), 1, model.data().count()));
    }
    return new Measures(lengths, found);
  }

  private double largest(Exchange exchange, IntToDoubleFunction ofAgent) {
    return factor
        * exchange.max(IntStream.range(0, agents.length).mapToDouble(ofAgent).max().orElseThrow());
  }

  private OfAgent measure(int agent, long seed, PowerIteration power, MemorySegment lengths) {
    Shards shards = model.shards();
    double sum = 0;
    double longest = 0;
    for (int position = 0; position < shards.size(agent); position += Stride.of(1)) {
      int row = shards.row(agent, position);
      double length = model.weights().times(row, power.squaredLength(row));
      Element.DOUBLE.set(lengths, row, length);
      sum += length;
      longest = Math.max(longest, length);
    }
    WeightedRows sample = WeightedRows.sample(model, agent, lengths, sum);
    // An adaptive run mends a rough value as it goes, and is over in a few passes.
    double top =
        Math.max(
            longest,
            sampling.adaptive()
                ? power.top(
                    sample.rows(), index -> sample.weights()[index], 0, sample.rows().length, seed)
                : power.top(
                    shards.order(),
                    position -> model.weights().at(shards.row(0, position)),
                    shards.start()[agent],
                    shards.start()[agent + 1],
                    seed));
    Blocks blocks = blocksOfFeatures();
    if (blocks.count() == 1) {
      return new OfAgent(top, sum, longest, top, longest);
    }
    PowerIteration.OfBlocks block =
        power.ofBlocks(sample, model.weights(), blocks, ofFeatures, seed);
    // The whole is at most the sum of its blocks, which guards against a sample that misleads.
    int count = blocks.count();
    return new OfAgent(
        top,
        sum,
        longest,
        Math.min(top, Math.max(block.top(), top / count)),
        Math.max(block.longestRow(), longest / count));
  }

  /**
   * With several classes, a block meets at most two of these. That costs a factor of 2 at most, and
   * one class alone has half the curvature of all.
   */
  private Blocks blocksOfFeatures() {
    int features = model.data().features();
    return model.loss().margins() == 1
        ? sampling.blocks()
        : Blocks.even(features, Math.max(1, features / sampling.blocks().longest()));
  }

  public Curvature worst() {
    return worst;
  }

  /** The most that a row can add to the smoothness of its f_i. */
  public double ofRow(int row) {
    return factor * Element.DOUBLE.get(squaredLengths, row);
  }

  /**
   * The smoothness of an agent's loss over the sum of its rows', which is 1 if they are parallel.
   */
  public double alignment(int agent) {
    return agents[agent].sumOfRows > 0
        ? Math.min(1, agents[agent].top / agents[agent].sumOfRows)
        : 0;
  }
}
