package org.blocktrack.internal.accvr;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.LongSupplier;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.DiffusionRule;
import org.blocktrack.internal.rule.Retreat;
import org.jspecify.annotations.Nullable;

/**
 * A rule with a snapshot S of its points, which it renews whenever the gradients start an epoch.
 * With default steps it plans each epoch, and else it takes the worst case.
 */
abstract class SnapshotRule extends DiffusionRule {
  private final MemorySegment[] snapshots;
  private final @Nullable SnapshotOracle epochs;
  private final @Nullable EpochPlanner planner;
  private final @Nullable BestPoint best;
  private final double convexity;
  private final LongSupplier origin;

  SnapshotRule(Parts parts) {
    super(parts);
    origin = parts.origin();
    epochs = oracle instanceof SnapshotOracle sampled ? sampled : null;
    snapshots = resources.space().rows(epochs == null ? 0 : resources.local(), n);
    planner =
        epochs != null && parts.sampling().adaptive()
            ? new EpochPlanner(parts, epochs, prox)
            : null;
    best = epochs == null || planner == null ? null : new BestPoint(epochs, planner);
    convexity = parts.problem().mu() / resources.agents();
  }

  /** With exact gradients there are no epochs, and it is the point itself. */
  final MemorySegment snapshot(int agent) {
    return epochs == null ? x(agent) : snapshots[agent];
  }

  final double step(double scheduled) {
    return planner == null ? scheduled : planner.step();
  }

  /** Of one agent's objective. */
  final double convexity() {
    return planner == null ? convexity : planner.convexity();
  }

  /** The share of 1/step that is due to sampling. */
  final double noiseShare() {
    return planner != null ? planner.noiseShare() : epochs == null ? 0 : 1;
  }

  final double epochLength() {
    return epochs == null ? 1 : (double) epochs.epochLength();
  }

  /** The iterations since the momentum began. */
  final long age(long k) {
    return k - Math.max(origin.getAsLong(), best == null ? 0 : best.returnedAt);
  }

  /** After the move of iteration k. If that is to end at the kept point, puts the agents there. */
  final boolean returns(long k) {
    return best != null && best.restore(k);
  }

  @Override
  public final Optional<Retreat> retreat() {
    return Optional.ofNullable(best);
  }

  @Override
  public void start() {
    super.start();
    renewSnapshot();
  }

  /** The path to here says nothing of the new problem's curvature. */
  @Override
  public void retake() {
    super.retake();
    for (int agent = 0; agent < snapshots.length; agent++) {
      snapshots[agent].copyFrom(x(agent));
    }
    if (planner != null && best != null) {
      planner.forget();
      best.due = false;
    }
    renewSnapshot();
  }

  @Override
  public final void absorb(long k) {
    super.absorb(k);
    renewSnapshot();
  }

  private void renewSnapshot() {
    if (epochs == null || !epochs.tookSnapshot()) {
      return;
    }
    for (int agent = 0; agent < snapshots.length; agent++) {
      if (planner != null) {
        planner.report(agent, x(agent), snapshots[agent], y(agent));
      }
      snapshots[agent].copyFrom(x(agent));
    }
    if (planner != null) {
      planner.plan();
    }
  }

  @Override
  public final OptionalInt plannedBatch() {
    return planner == null ? OptionalInt.empty() : OptionalInt.of((int) Math.ceil(planner.batch()));
  }

  @Override
  public final long rounds(long iterations) {
    return super.rounds(iterations) + (planner == null ? 0 : planner.rounds());
  }

  @Override
  public final double numbersSent() {
    return super.numbersSent() + (planner == null ? 0 : planner.numbersSent());
  }

  @Override
  public final double bytesSent() {
    return super.bytesSent() + (planner == null ? 0 : Double.BYTES * planner.numbersSent());
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    archive.rows(snapshots);
    if (planner != null) {
      planner.persist(archive);
    }
  }

  /** X, and the part of Y that offsets how the agents differ. */
  private final class BestPoint implements Retreat {
    private final MemorySegment[] points = resources.space().rows(resources.local(), n);
    private final MemorySegment[] offsets = resources.space().rows(resources.local(), n);
    private final SnapshotOracle gradients;
    private final EpochPlanner plans;
    private long returnedAt;
    private boolean due;

    BestPoint(SnapshotOracle gradients, EpochPlanner plans) {
      this.gradients = gradients;
      this.plans = plans;
    }

    @Override
    public void keepPoint(boolean advanced) {
      for (int agent = 0; agent < points.length; agent++) {
        points[agent].copyFrom(x(agent));
        ops.combine(offsets[agent], 1, y(agent), -1, g.row(agent), n);
      }
      if (advanced) {
        plans.takeHeart();
      }
    }

    @Override
    public void returnToPoint() {
      due = true;
      gradients.plan(1);
      plans.takeCare();
    }

    boolean restore(long k) {
      if (!due) {
        return false;
      }
      for (int agent = 0; agent < points.length; agent++) {
        x(agent).copyFrom(points[agent]);
        ops.combine(y(agent), 1, offsets[agent], 1, g.row(agent), n);
      }
      returnedAt = k + 1;
      due = false;
      return true;
    }

    @Override
    public void persist(Archive archive) {
      archive.rows(points);
      archive.rows(offsets);
      returnedAt = archive.value(returnedAt);
      due = archive.value(due);
      plans.persistCaution(archive);
    }
  }
}
