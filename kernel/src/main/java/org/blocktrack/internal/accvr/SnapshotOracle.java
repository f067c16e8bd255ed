package org.blocktrack.internal.accvr;

import java.lang.foreign.MemorySegment;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.gradient.LinearCurvature;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.LinearOracle;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Archive;
import org.jspecify.annotations.Nullable;

/**
 * The SVRG estimate. An epoch starts with the whole gradient, at a point that becomes the snapshot.
 * Until the next, a batch adds how its slopes have changed since, from one stored slope a margin.
 */
final class SnapshotOracle extends LinearOracle {
  static final Estimator ESTIMATOR =
      new Estimator() {
        @Override
        public boolean remembersRows() {
          return true;
        }

        @Override
        public boolean plans() {
          return true;
        }

        @Override
        public double peakNanos(double evaluationNanos) {
          return evaluationNanos / 8;
        }

        // A row's card and curvature, and each margin with its slope.
        @Override
        public long heapBytesARow(int margins) {
          return Integer.BYTES + Double.BYTES + 2L * Double.BYTES * margins;
        }

        @Override
        public Oracle oracle(
            Resources resources,
            Sampling sampling,
            Draws draws,
            LinearModel model,
            Supplier<LinearCurvature> curvature,
            boolean split) {
          return new SnapshotOracle(
              resources, sampling, draws, model, sampling.adaptive() ? curvature.get() : null);
        }
      };

  private static final int EPOCHS_A_CHECK = 12;

  private final double[] slopes;
  private final MemorySegment[] atSnapshot;
  private final @Nullable ImportanceSampler sampler;

  /** By agent: the rows to draw, or 0 for all. */
  private final int[] batchSizes;

  /** By agent: Σ Δslope × Δmargin / N over the last epoch. */
  private final double[] secants;

  private long lastSnapshot;
  private long snapshots = 1;
  private long epochLength;
  private long iteration;

  /** With bounds on the rows' curvature, rows are drawn by importance, and epochs are planned. */
  private SnapshotOracle(
      Resources resources,
      Sampling sampling,
      Draws draws,
      LinearModel model,
      @Nullable LinearCurvature bounds) {
    super(resources, sampling, draws, model, false);
    slopes = new double[model.data().count() * model.loss().margins()];
    atSnapshot = resources.space().rows(resources.local(), resources.features());
    sampler =
        bounds == null ? null : new ImportanceSampler(model, bounds, draws, resources.local());

    batchSizes = new int[resources.local()];
    secants = new double[resources.local()];
    epochLength =
        (long) Math.ceil(model.totalRows() / resources.agents() / Math.max(1, sampling.batch()))
            + 1;
  }

  Optional<ImportanceSampler> sampler() {
    return Optional.ofNullable(sampler);
  }

  /** Whether the last gradients started an epoch. */
  boolean tookSnapshot() {
    return iteration == lastSnapshot;
  }

  /** Its checks go by its epochs, since it has no fixed cost an iteration. */
  @Override
  public boolean schedulesChecks() {
    return true;
  }

  @Override
  public boolean isDueForCheck() {
    return snapshots % EPOCHS_A_CHECK == 0;
  }

  /** The iterations from one snapshot to the next. */
  long epochLength() {
    return epochLength;
  }

  /**
   * How curved the agent's loss was between the last two snapshots, times their squared distance.
   */
  double secant(int agent) {
    return secants[agent];
  }

  /** Plans the epoch that has just started. */
  void plan(long iterations) {
    epochLength = iterations;
  }

  /** An agent that would draw much of its shard reads all of it instead, which has no variance. */
  void plan(int agent, double batch) {
    int size = model.shards().size(agent);
    batchSizes[agent] =
        size < 2 || batch > size / 2.0 ? Sampling.ALL : (int) Math.max(1, Math.round(batch));
    Objects.requireNonNull(sampler).expect(agent, (epochLength - 1) * batchSizes[agent]);
  }

  @Override
  public void forget(long k) {
    lastSnapshot = k;
    snapshots = 1;
  }

  @Override
  public long nextExact(long from) {
    return from <= lastSnapshot ? lastSnapshot : lastSnapshot + epochLength;
  }

  @Override
  protected int drawSample(long k, int agent) {
    iteration = k;
    if (k == lastSnapshot + epochLength) {
      lastSnapshot = k;
      snapshots++;
    }
    if (!tookSnapshot() && sampler == null) {
      return super.drawSample(k, agent);
    }
    batches[agent] = null;
    return corrects(agent) ? batchSizes[agent] : model.shards().size(agent);
  }

  /** Whether this estimate is a correction to the gradient at the snapshot. */
  private boolean corrects(int agent) {
    return !tookSnapshot() && (sampler == null || batchSizes[agent] != Sampling.ALL);
  }

  @Override
  protected void begin(Points at, int agent, MemorySegment out) {
    if (corrects(agent)) {
      begin(at, agent, atSnapshot[agent], out);
    } else {
      super.begin(at, agent, out);
    }
  }

  @Override
  protected void addRows(Points at, int agent, int part, RowGroup group, MemorySegment out) {
    int n = resources.features();
    if (tookSnapshot()) {
      secants[agent] = 0;
      if (sampler != null) {
        sampler.startSnapshot(agent);
      }
      ops.clear(atSnapshot[agent], 0, n);
      super.addRows(at, agent, part, group, atSnapshot[agent]);
      ops.combine(out, 1, out, 1, atSnapshot[agent], n);
    } else if (sampler != null && corrects(agent)) {
      double weight =
          model.shards().size(agent)
              / (model.totalRows() * batchSizes[agent])
              * model.data().scale();
      for (int left = batchSizes[agent], dealt; left > 0; left -= dealt) {
        dealt = sampler.deal(agent, left);
        addRows(
            at,
            agent,
            sampler.decks(),
            sampler.top(agent),
            sampler.top(agent) + dealt,
            weight,
            group,
            out);
      }
    } else {
      super.addRows(at, agent, part, group, out);
    }
  }

  @Override
  protected void observe(RowGroup group, int count, int agent) {
    if (sampler != null && tookSnapshot()) {
      sampler.observe(group, count, agent);
    }
  }

  @Override
  protected void adjust(RowGroup group, int count, int agent, int position, double weight) {
    if (tookSnapshot()) {
      remember(group, count, agent, 1 / weight);
    } else if (corrects(agent)) {
      double perCurvature = sampler == null ? 0 : sampler.perCurvature(agent);
      for (int c = 0; c < group.margins; c++) {
        for (int r = 0; r < count; r++) {
          int at = RowGroup.at(r, c, count);
          double change = group.values[at] - weight * slopes[group.inTable(r, c)];
          group.values[at] =
              sampler == null
                  ? change
                  : change / sampler.relativeChance(group.rows[r], perCurvature);
        }
      }
    }
  }

  private void remember(RowGroup group, int count, int agent, double unweigh) {
    double secant = 0;
    for (int c = 0; c < group.margins; c++) {
      for (int r = 0; r < count; r++) {
        int at = RowGroup.at(r, c, count);
        double slope = group.values[at] * unweigh;
        secant += (slope - slopes[group.inTable(r, c)]) * group.moves[at];
        slopes[group.inTable(r, c)] = slope;
      }
    }
    secants[agent] += secant / model.totalRows();
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    lastSnapshot = archive.value(lastSnapshot);
    snapshots = archive.value(snapshots);
    epochLength = archive.value(epochLength);
    iteration = archive.value(iteration);
    archive.segment(MemorySegment.ofArray(slopes));
    archive.segment(MemorySegment.ofArray(batchSizes));
    archive.rows(atSnapshot);
    if (sampler != null) {
      sampler.persist(archive);
    }
  }
}
