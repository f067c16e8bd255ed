package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import java.util.OptionalInt;
import org.blocktrack.internal.gradient.SnapshotOracle;
import org.blocktrack.internal.memory.Archive;
import org.jspecify.annotations.Nullable;

/**
 * A rule with a snapshot S of its points, which it renews whenever the gradients start an epoch.
 * With default steps it plans each epoch, and else it takes the worst case.
 */
public abstract class SnapshotRule extends DiffusionRule {
  private final MemorySegment[] snapshots;
  private final @Nullable SnapshotOracle epochs;
  private final @Nullable EpochPlanner planner;
  private final double convexity;

  protected SnapshotRule(Parts parts) {
    super(parts);
    epochs = oracle instanceof SnapshotOracle sampled ? sampled : null;
    snapshots = resources.space().rows(epochs == null ? 0 : resources.local(), n);
    planner =
        epochs != null && parts.sampling().adaptive()
            ? new EpochPlanner(parts, epochs, prox)
            : null;
    convexity = parts.problem().mu() / resources.agents();
  }

  /** With exact gradients there are no epochs, and it is the point itself. */
  protected final MemorySegment snapshot(int agent) {
    return epochs == null ? x(agent) : snapshots[agent];
  }

  protected final double step(double scheduled) {
    return planner == null ? scheduled : planner.step();
  }

  /** Of one agent's objective. */
  protected final double convexity() {
    return planner == null ? convexity : planner.convexity();
  }

  /** The share of 1/step that is due to sampling. */
  protected final double noiseShare() {
    return planner != null ? planner.noiseShare() : epochs == null ? 0 : 1;
  }

  protected final double epochLength() {
    return epochs == null ? 1 : (double) epochs.epochLength();
  }

  @Override
  public void start() {
    super.start();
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
}
