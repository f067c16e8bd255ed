package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.QuadraticEvaluator;
import org.blocktrack.internal.gradient.QuadraticModel;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.matrix.Convexity;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.store.Checksums;

/** The host's quadratic, on its network. */
final class QuadraticProblem implements Problem {
  private final QuadraticObjective objective;
  private final QuadraticModel model;
  private final Exchange exchange;
  private final int agents;
  private final double convexity;
  private final double agentNanos;
  private final double agentEntries;

  /** Collective. */
  QuadraticProblem(QuadraticObjective objective, Exchange exchange, int agents) {
    this.objective = objective;
    this.agents = agents;
    this.exchange = exchange;
    model = objective.model();
    convexity = Convexity.ofSum(model.squares(), model.mu(), exchange);
    // Taken over all ranks, so that all make the same choices from them.
    agentEntries =
        exchange.sum(model.matrices().stream().mapToDouble(Rows::entries).sum()) / agents;
    Element stored =
        exchange.any(model.matrices().stream().anyMatch(q -> q.element() == Element.DOUBLE))
            ? Element.DOUBLE
            : Element.FLOAT;
    int n = objective.features();
    boolean sparse = exchange.any(model.matrices().stream().anyMatch(Rows::sparse));
    agentNanos =
        Costs.rows(n, agentEntries / n, sparse, stored, agents * agentEntries * stored.bytes());
  }

  @Override
  public double mu() {
    return convexity;
  }

  @Override
  public double radius() {
    return Double.POSITIVE_INFINITY;
  }

  @Override
  public boolean isQuadratic() {
    return true;
  }

  @Override
  public double gradientNanos(int batch) {
    return agentNanos;
  }

  @Override
  public double reads(int batch) {
    return agentEntries;
  }

  @Override
  public double evaluationNanos() {
    return 2 * agents * agentNanos;
  }

  @Override
  public double rows() {
    return 0;
  }

  @Override
  public double valueAtZero() {
    return 0;
  }

  @Override
  public Optional<CoordinateSizes> sizes(Exchange exchange) {
    return Optional.of(CoordinateSizes.of(model, exchange));
  }

  @Override
  public Optional<Curvature> curvature(Resources resources, Sampling sampling) {
    return Optional.of(model.curvature(resources, sampling, convexity));
  }

  @Override
  public Optional<Evaluator> evaluator(Resources resources) {
    return Optional.of(new QuadraticEvaluator(resources, model, 0));
  }

  @Override
  public Oracle oracle(Resources resources, Sampling sampling, Draws draws, State state) {
    return new QuadraticOracle(
        resources,
        sampling,
        draws,
        state,
        model,
        objective.noise(),
        _ -> Math.max(1, sampling.batch()));
  }

  @Override
  public void requireSound() {
    boolean finite = true;
    for (int agent = 0; agent < model.matrices().size(); agent++) {
      Rows q = model.matrices().get(agent);
      for (int j = 0, one = Stride.of(1); j < q.count(); j += one) {
        finite &= Double.isFinite(q.label(j));
      }
    }
    Require.that(
        exchange.all(finite), "Some c_i has an entry that is not finite. Mend it, and call again.");
  }

  @Override
  public Map<String, String> identity() {
    return Map.of(
        "loss",
        objective.noise() == null ? "quadratic" : "quadratic with noise",
        "mu",
        Double.toString(model.mu()),
        "scale",
        Checksums.text(
            List.of(
                MemorySegment.ofArray(
                    model.matrices().stream().mapToDouble(Rows::scale).toArray()))),
        "data",
        Checksums.text(model.matrices().stream().flatMap(q -> q.segments().stream()).toList()));
  }
}
