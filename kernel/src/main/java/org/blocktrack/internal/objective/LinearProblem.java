package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.ColumnSizes;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.LinearCurvature;
import org.blocktrack.internal.gradient.LinearEvaluator;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.RowsCheck;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.Checksums;
import org.jspecify.annotations.Nullable;

/** A linear model whose rows have been dealt out to its agents. */
final class LinearProblem implements Problem {
  /** The rough time of the search for the best intercepts, for each margin. */
  private static final double SEARCH_NANOS = 50;

  private final LinearModel model;
  private final int agents;
  private final double lossAtZero;
  private final double rowNanos;
  private final double rowEntries;
  private @Nullable LinearCurvature curvature;

  /** Collective. */
  LinearProblem(LinearModel model, Exchange exchange, int agents) {
    this.model = model;
    this.agents = agents;
    Rows data = model.data();
    double sumAtZero =
        IntStream.range(0, data.count())
            .mapToDouble(row -> model.weights().times(row, Math.abs(atZero(row))))
            .sum();
    // Taken over all ranks, so that all make the same choices from them.
    double[] sums = exchange.sumEach(sumAtZero, model.nanos(data.count()), (double) data.entries());
    lossAtZero = sums[0] / model.totalRows();
    rowNanos = sums[1] / model.totalRows();
    rowEntries = sums[2] * model.loss().margins() / model.totalRows();
  }

  private double atZero(int row) {
    Labels labels = model.data().labels();
    return labels.hasOffsets()
        ? model.loss().value(new double[] {labels.offset(row)}, labels.at(row))
        : model.loss().atZero(labels.at(row));
  }

  @Override
  public Optional<LinearModel> linear() {
    return Optional.of(model);
  }

  LinearModel model() {
    return model;
  }

  @Override
  public Optional<Problem> asQuadratic(Element precision) {
    return model.loss().isQuadratic()
        ? Optional.of(new FormedProblem(this, agents, precision, null))
        : Optional.empty();
  }

  /** No penalty holds a free intercept back. */
  @Override
  public double radius() {
    return model.intercepts().exist() || model.loss().mayBeNegative()
        ? Double.POSITIVE_INFINITY
        : Math.sqrt(2 * lossAtZero / model.mu());
  }

  @Override
  public double valueAtZero() {
    return lossAtZero;
  }

  @Override
  public double rows() {
    return model.totalRows();
  }

  @Override
  public boolean hasOneUnit(Exchange exchange) {
    return !model.intercepts().exist() && exchange.all(model.data().allOnes());
  }

  @Override
  public Optional<CoordinateSizes> sizes(Exchange exchange) {
    return Optional.of(new ColumnSizes(model, exchange));
  }

  @Override
  public double mu() {
    return model.mu();
  }

  @Override
  public double gradientNanos(int batch) {
    return rows(batch) * rowNanos;
  }

  @Override
  public double reads(int batch) {
    return rows(batch) * rowEntries;
  }

  private double rows(int batch) {
    return batch == Sampling.ALL ? model.totalRows() / agents : batch;
  }

  @Override
  public double evaluationNanos() {
    double search =
        model.intercepts().exist() ? rowNanos + SEARCH_NANOS * model.loss().margins() : 0;
    return 2 * model.totalRows() * (rowNanos + search);
  }

  @Override
  public Optional<Curvature> curvature(Resources resources, Sampling sampling) {
    return Double.isFinite(model.loss().curvature())
        ? Optional.of(measured(resources, sampling).worst())
        : Optional.empty();
  }

  private LinearCurvature measured(Resources resources, Sampling sampling) {
    if (curvature == null) {
      curvature = new LinearCurvature(resources, model, sampling);
    }
    return curvature;
  }

  @Override
  public Optional<Evaluator> evaluator(Resources resources) {
    return Optional.of(new LinearEvaluator(resources, model));
  }

  @Override
  public Oracle oracle(Resources resources, Sampling sampling, Draws draws, State state) {
    draws.script().checkBatches(model.shards(), resources.first(), agents);

    Estimator estimator =
        sampling.batch() == Sampling.ALL && !sampling.adaptive()
            ? Estimator.EXACT
            : sampling.estimator();
    return estimator.oracle(
        resources,
        sampling,
        draws,
        model,
        () -> measured(resources, sampling),
        state instanceof EagerState);
  }

  @Override
  public Optional<String> fault() {
    try {
      RowsCheck.of(model.data());
      return model.loss().fault();
    } catch (IllegalArgumentException fault) {
      return Optional.of("The samples have changed since they were made. " + fault.getMessage());
    }
  }

  @Override
  public Map<String, String> identity() {
    int[] order = Objects.requireNonNullElse(model.shards().order(), new int[0]);
    return Map.of(
        "loss",
        model.loss().name(),
        CheckpointFile.ROW_WEIGHTS,
        model.weights().areEqual() ? "" : Checksums.text(List.of(model.weights().bytes())),
        "intercept",
        model.intercepts().exist() ? "free" : "",
        "mu",
        Double.toString(model.mu()),
        "scale",
        Double.toString(model.data().scale()),
        "data",
        Checksums.text(model.data().segments()),
        "split",
        Checksums.text(
            List.of(MemorySegment.ofArray(model.shards().start()), MemorySegment.ofArray(order))));
  }
}
