package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Evaluator;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.jspecify.annotations.Nullable;

/**
 * The host's objective.
 *
 * @param callback gives, once for each agent's request, the call that answers it; null if the
 *     host's own loop supplies the gradients
 * @param reads about how many coordinates a gradient reads outside its block
 */
public record HostObjective(
    int features,
    @Nullable Function<HostRequest, Runnable> callback,
    @Nullable Exact exact,
    @Nullable Curvature curvature,
    int reads)
    implements SmoothObjective {

  /** Returns f_i(x), and fills in its gradient. */
  @FunctionalInterface
  public interface Exact {
    double evaluate(int agent, double[] x, double[] gradient);
  }

  /** The host's costs are unknown; it is taken to spend this long on a coordinate. */
  private static final double COORDINATE_NANOS = 2;

  public HostObjective withCurvature(double convexity, double smoothness) {
    Require.that(
        Require.notNegative(convexity, "The convexity")
            <= Require.positive(smoothness, "The smoothness"),
        "The convexity must be at most the smoothness.");
    return new HostObjective(
        features, callback, exact, Curvature.stated(convexity, smoothness, smoothness), reads);
  }

  public HostObjective withBlockSmoothness(double smoothness) {
    if (curvature == null) {
      throw new IllegalArgumentException(
          "withBlockSmoothness refines withCurvature. Call that first.");
    }
    Require.that(
        Require.positive(smoothness, "The block smoothness") <= curvature.smoothness()
            && smoothness >= curvature.convexity(),
        "The block smoothness must lie between the convexity and the smoothness.");
    return new HostObjective(
        features,
        callback,
        exact,
        Curvature.stated(curvature.convexity(), curvature.smoothness(), smoothness),
        reads);
  }

  @Override
  public SmoothObjective withMu(double mu) {
    throw new IllegalArgumentException(
        "The host's objective has no L2 term of the solver's. Change its gradient, and"
            + " withCurvature.");
  }

  @Override
  public String kind() {
    return "the host's"
        + (callback == null ? "" : ", with a callback")
        + (exact == null ? "" : ", exact")
        + (curvature == null ? "" : ", with curvature");
  }

  @Override
  public Problem bind(Exchange exchange, int agents) {
    // Ranks may work these out from their own data, yet must make the same choices from them.
    Curvature agreed =
        curvature == null
            ? null
            : Curvature.stated(
                -exchange.max(-curvature.convexity()),
                exchange.max(curvature.smoothness()),
                exchange.max(curvature.ofOneBlock()));
    return new Bound(
        new HostObjective(features, callback, exact, agreed, (int) exchange.max(reads)), agents);
  }

  private record Bound(HostObjective host, int agents) implements Problem {
    @Override
    public double mu() {
      return host.curvature == null ? 0 : host.curvature.convexity() * agents;
    }

    @Override
    public double radius() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public double gradientNanos(int batch) {
      return COORDINATE_NANOS * host.reads;
    }

    @Override
    public double reads(int batch) {
      return host.reads;
    }

    @Override
    public double evaluationNanos() {
      return 2 * COORDINATE_NANOS * host.features * agents;
    }

    @Override
    public double rows() {
      return 0;
    }

    @Override
    public double valueAtZero() {
      return Double.POSITIVE_INFINITY;
    }

    @Override
    public Optional<CoordinateSizes> sizes(Exchange exchange) {
      return Optional.empty();
    }

    /** What the host states of one block does not hold for the whole. */
    @Override
    public Optional<Curvature> curvature(Resources resources, Sampling sampling) {
      return Optional.ofNullable(host.curvature)
          .map(
              known ->
                  sampling.blocks().count() > 1
                      ? known
                      : Curvature.stated(
                          known.convexity(), known.smoothness(), known.smoothness()));
    }

    @Override
    public Optional<Evaluator> evaluator(Resources resources) {
      return Optional.ofNullable(host.exact).map(exact -> evaluator(resources, exact));
    }

    private static Evaluator evaluator(Resources resources, Exact exact) {
      double[] point = new double[resources.features()];
      double[] own = new double[point.length];
      double[] total = new double[point.length];
      return (x, gradient) -> {
        MemorySegment.copy(x, ValueLayout.JAVA_DOUBLE, 0, point, 0, point.length);
        Arrays.fill(total, 0);
        double value = 0;
        for (int agent = resources.first();
            agent < resources.first() + resources.local();
            agent++) {
          Arrays.fill(own, 0);
          value += exact.evaluate(agent, point, own);
          for (int j = 0; j < total.length; j++) {
            total[j] += own[j];
          }
        }
        MemorySegment.copy(total, 0, gradient, ValueLayout.JAVA_DOUBLE, 0, total.length);
        return value;
      };
    }

    @Override
    public Oracle oracle(Resources resources, Sampling sampling, Draws draws, State state) {
      return new HostOracle(resources, sampling, draws, state, host.callback);
    }

    @Override
    public Map<String, String> identity() {
      return Map.of("loss", "the host's");
    }
  }
}
