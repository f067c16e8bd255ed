package org.blocktrack.internal.solver;

import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.ColumnSizes;
import org.blocktrack.internal.gradient.Estimate;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.store.CheckpointFile;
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
  static ResolvedSettings of(Settings settings, Problem problem, @Nullable CheckpointFile saved) {
    Definition method = settings.method();
    Chebyshev chebyshev = chebyshev(settings, saved);
    EngineCosts costs =
        new EngineCosts(
            settings,
            problem,
            chebyshev,
            saved == null
                ? settings.deferred()
                : Boolean.valueOf(RunIdentity.resumesDeferred(settings, saved)));
    Blocks blocks = blocks(settings, costs, saved);
    FeatureScaling scaling =
        saved == null ? FeatureScaling.NONE : FeatureScaling.parse(saved.setting(SCALING));
    boolean scales =
        settings.tunesItself()
            && method.takes(Feature.SCALING)
            && !problem.hasOneUnit(settings.exchange());
    if (saved == null && (scales || settings.evenBlocks())) {
      try (ColumnSizes columns = problem.columnSizes(settings.exchange()).orElseThrow()) {
        FeatureScaling found = scales ? FeatureScaling.of(columns) : FeatureScaling.NONE;
        if (settings.evenBlocks()) {
          blocks =
              Blocks.balanced(
                  settings.features(), blocks.count(), j -> columns.meanSquareAt(j) * found.at(j));
        }
        scaling = found;
      }
    }
    settings.script().checkBlocks(settings.agents(), blocks.count());
    Estimate estimate = method.estimate();
    boolean adaptive =
        estimate == Estimate.SNAPSHOT
            && settings.tunesItself()
            && settings.script().longestBatch() == 0;
    Sampling sampling =
        new Sampling(
            estimate,
            estimate.inBlocks() ? blocks : Blocks.even(settings.features(), 1),
            settings.batchInForce(),
            scaling.laidOut(settings.objective().layout()),
            adaptive);
    return new ResolvedSettings(
        blocks,
        sampling,
        chebyshev,
        costs.defers(blocks),
        costs.stepNanos(blocks),
        costs.mixingNanos(blocks));
  }

  private static Chebyshev chebyshev(Settings settings, @Nullable CheckpointFile saved) {
    if (saved != null) {
      return saved.setting(POLYNOMIAL).isEmpty()
          ? Chebyshev.PLAIN
          : Chebyshev.parse(saved.setting(POLYNOMIAL));
    }
    if (settings.chebyshev() != null) {
      return settings.chebyshev().apply(settings.network().spectrum());
    }
    return settings.method().needsFastMixing()
        ? Chebyshev.automatic(settings.network().spectrum())
        : Chebyshev.PLAIN;
  }

  private static Blocks blocks(
      Settings settings, EngineCosts costs, @Nullable CheckpointFile saved) {
    int features = settings.features();
    if (saved != null && settings.evenBlocks()) {
      return new Blocks(
          Stream.of(saved.setting(BLOCK_SIZES).split(",")).mapToInt(Integer::parseInt).toArray());
    }
    if (settings.blocks() != null) {
      return settings.blocks();
    }
    if (saved != null) {
      return Blocks.even(features, RunIdentity.blockCount(saved));
    }
    if (!settings.method().takes(Feature.BLOCKS)) {
      return Blocks.even(features, 1);
    }
    Blocks many = Blocks.even(features, (int) Math.max(1, Math.round(Math.sqrt(features) / 2)));
    boolean free =
        settings.tunesItself()
            && settings.script().blocks() == null
            && settings.method().estimate().inBlocks();
    return free ? costs.fewestThatPay(many) : many;
  }
}
