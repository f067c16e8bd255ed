package org.blocktrack.internal.solver;

import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.CoordinateSizes;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.store.EarlierChoices;
import org.jspecify.annotations.Nullable;

/**
 * The blocks, sampling, mixing and engine that a solver uses: the host's, a checkpoint's, or the
 * defaults. A resumed run keeps what it had, even if a later release would choose otherwise.
 *
 * @param blocks those that the method draws or sends
 * @param stepNanos the rough time of an iteration over all ranks
 * @param mixingNanos the part of that which is not gradients
 */
public record ResolvedSettings(
    Blocks blocks,
    Sampling sampling,
    Chebyshev chebyshev,
    boolean deferred,
    double stepNanos,
    double mixingNanos) {
  static final String SCALING = "scaling";
  static final String POLYNOMIAL = "mixing polynomial";
  static final String BLOCK_SIZES = "block sizes";

  /** Collective. */
  static ResolvedSettings of(Request request, Problem problem, @Nullable EarlierChoices saved) {
    Definition method = request.method();
    EngineCosts costs = costs(request, problem, saved);
    Blocks blocks = blocks(request, costs, saved);
    FeatureScaling scaling =
        saved == null ? FeatureScaling.NONE : FeatureScaling.parse(saved.setting(SCALING));
    boolean scales =
        request.tunesItself()
            && method.takes(Feature.SCALING)
            && request.proximal().hosts() == null
            && !problem.hasOneUnit(request.exchange());
    if (saved == null && (scales || request.settings().evenBlocks())) {
      try (CoordinateSizes columns = problem.sizes(request.exchange()).orElseThrow()) {
        FeatureScaling found = scales ? columns.scaling() : FeatureScaling.NONE;
        if (request.settings().evenBlocks()) {
          blocks =
              Blocks.balanced(
                  request.features(), blocks.count(), j -> columns.meanSquareAt(j) * found.at(j));
        }
        scaling = found;
      }
    }
    request.settings().script().checkBlocks(request.agents(), blocks.count());
    Estimator estimator = method.estimator();

    Sampling sampling =
        new Sampling(
            estimator,
            estimator.inBlocks() ? blocks : Blocks.even(request.features(), 1),
            request.batchInForce(),
            scaling.laidOut(request.objective().layout()),
            request.plansItself());
    return new ResolvedSettings(
        blocks,
        sampling,
        costs.chebyshev(),
        costs.defers(blocks),
        costs.stepNanos(blocks),
        costs.mixingNanos(blocks));
  }

  /** The rough time of an iteration, before the data have been read. */
  static double stepNanos(Request request, Problem problem, @Nullable EarlierChoices saved) {
    EngineCosts costs = costs(request, problem, saved);
    return costs.stepNanos(blocks(request, costs, saved));
  }

  static EngineCosts costs(Request request, Problem problem, @Nullable EarlierChoices saved) {
    return new EngineCosts(
        request,
        problem,
        chebyshev(request, saved),
        saved == null
            ? request.settings().deferred()
            : Boolean.valueOf(RunIdentity.resumesDeferred(request, saved)));
  }

  private static Chebyshev chebyshev(Request request, @Nullable EarlierChoices saved) {
    if (saved != null) {
      return saved.setting(POLYNOMIAL).isEmpty()
          ? Chebyshev.PLAIN
          : Chebyshev.parse(saved.setting(POLYNOMIAL));
    }
    if (request.settings().chebyshev() != null) {
      return request.settings().chebyshev().on(request.network().spectrum());
    }
    return request.method().needsFastMixing()
        ? Chebyshev.automatic(request.network().spectrum())
        : Chebyshev.PLAIN;
  }

  private static Blocks blocks(Request request, EngineCosts costs, @Nullable EarlierChoices saved) {
    int features = request.features();
    if (saved != null && request.settings().evenBlocks()) {
      return new Blocks(
          Stream.of(saved.setting(BLOCK_SIZES).split(",")).mapToInt(Integer::parseInt).toArray());
    }
    if (request.settings().blocks() != null) {
      return request.settings().blocks();
    }
    if (saved != null) {
      return Blocks.even(features, RunIdentity.blockCount(saved));
    }
    if (!request.method().takes(Feature.BLOCKS)) {
      return Blocks.even(features, 1);
    }
    Blocks many = Blocks.even(features, (int) Math.max(1, Math.round(Math.sqrt(features) / 2)));
    boolean free =
        request.tunesItself()
            && request.settings().script().blocks() == null
            && request.method().estimator().inBlocks();
    return free ? costs.thatPay(many) : many;
  }
}
