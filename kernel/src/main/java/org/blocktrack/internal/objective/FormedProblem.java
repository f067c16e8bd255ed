package org.blocktrack.internal.objective;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.NormalEquations;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.QuadraticEvaluator;
import org.blocktrack.internal.gradient.QuadraticModel;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.matrix.Gram;
import org.blocktrack.internal.memory.Element;
import org.jspecify.annotations.Nullable;

/**
 * The squared loss, with its gradients taken from each agent's Q_i. Its metrics still come from the
 * rows, so rounding in Q_i cannot make the bound on the gap false.
 */
final class FormedProblem implements Problem {
  private final LinearProblem rows;
  private final LinearModel linear;
  private final int agents;
  private final Element precision;

  /** Null until the matrices have been formed, before which only the costs can be asked for. */
  private final @Nullable QuadraticModel formed;

  FormedProblem(
      LinearProblem rows, int agents, Element precision, @Nullable QuadraticModel formed) {
    this.rows = rows;
    this.agents = agents;
    this.precision = precision;
    this.formed = formed;
    linear = rows.model();
  }

  @Override
  public Problem prepared(Resources resources) {
    return NormalEquations.of(linear, resources)
        .<Problem>map(model -> new FormedProblem(rows, agents, precision, model))
        .orElse(rows);
  }

  private QuadraticModel model() {
    return Objects.requireNonNull(formed);
  }

  @Override
  public double preparationNanos() {

    return rows() * Gram.rowNanos(rows.reads(1), linear.data().features(), precision)
        + rows.evaluationNanos()
        + 4 * agents * reads(Sampling.ALL);
  }

  @Override
  public Optional<LinearModel> linear() {
    return Optional.of(linear);
  }

  @Override
  public boolean isQuadratic() {
    return true;
  }

  @Override
  public double gradientNanos(int batch) {
    int n = linear.data().features();
    return Costs.rows(n, n, false, precision, agents * reads(batch) * precision.bytes());
  }

  @Override
  public double reads(int batch) {
    return (double) linear.data().features() * linear.data().features();
  }

  @Override
  public Optional<CoordinateSizes> sizes(Exchange exchange) {
    return Optional.of(CoordinateSizes.of(model(), exchange));
  }

  @Override
  public Optional<Curvature> curvature(Resources resources, Sampling sampling) {
    return Optional.of(model().curvature(resources, sampling, linear.convexity()));
  }

  @Override
  public Optional<Evaluator> shortcut(Resources resources) {
    double offset = resources.first() == 0 ? valueAtZero() : 0;
    return Optional.of(new QuadraticEvaluator(resources, model(), offset));
  }

  @Override
  public Oracle oracle(Resources resources, Sampling sampling, Draws draws, State state) {
    return new QuadraticOracle(
        resources, sampling, draws, state, model(), null, linear.shards()::size);
  }

  @Override
  public Map<String, String> identity() {
    return rows.identity();
  }

  @Override
  public double mu() {
    return rows.mu();
  }

  @Override
  public double radius() {
    return rows.radius();
  }

  @Override
  public double evaluationNanos() {
    return rows.evaluationNanos();
  }

  @Override
  public double rows() {
    return rows.rows();
  }

  @Override
  public double valueAtZero() {
    return rows.valueAtZero();
  }

  @Override
  public Optional<Evaluator> evaluator(Resources resources) {
    return rows.evaluator(resources);
  }

  @Override
  public Optional<String> fault() {
    return rows.fault();
  }
}
