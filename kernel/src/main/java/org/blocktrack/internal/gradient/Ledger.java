package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Held;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Archive;

/**
 * G, the gradients now counted in Y: each agent's latest block, or with memory the latest of every
 * block. They are stored, never resampled.
 */
public final class Ledger implements Held {
  private static final int NONE = -1;

  private final Resources resources;
  private final Oracle oracle;
  private final State state;
  private final Blocks blocks;
  private final boolean memory;
  private final MemorySegment[] stored;
  private final int[] heldBlock;
  private final MemorySegment zeros;
  private final ThreadTeam.Task commitTask = this::commitAwake;

  public Ledger(Resources resources, Oracle oracle, State state, boolean memory) {
    this.resources = resources;
    this.oracle = oracle;
    this.state = state;
    this.memory = memory;
    blocks = oracle.blocks;
    stored =
        resources.space().rows(resources.local(), memory ? resources.features() : blocks.longest());
    heldBlock = new int[resources.local()];
    Arrays.fill(heldBlock, NONE);
    zeros = resources.space().row(blocks.longest());
  }

  /** Y += G_new − G_old for the agents that are awake. */
  public void commit() {
    int count = oracle.awakeCount();
    resources
        .team()
        .run(
            commitTask,
            count,
            state.tracksInParallel() ? count * 2 * resources.passNanos(blocks.longest()) : 0);
  }

  private void commitAwake(int index, int member) {
    int agent = oracle.awake(index);
    int block = oracle.block(agent);
    MemorySegment fresh = oracle.fresh(agent);
    if (memory) {
      state.track(agent, block, fresh, stored[agent], blocks.from(block));
      resources.ops().scale(stored[agent], blocks.from(block), 1, fresh, 0, blocks.length(block));
      return;
    }
    int old = heldBlock[agent];
    state.track(agent, block, fresh, old == block ? stored[agent] : zeros, 0);
    if (old != block && old != NONE) {
      state.track(agent, old, zeros, stored[agent], 0);
    }
    keep(agent);
  }

  /** Makes the fresh gradient the stored one, for a rule that has updated Y itself. */
  public void keep(int agent) {
    MemorySegment spare = stored[agent];
    stored[agent] = oracle.fresh[agent];
    oracle.fresh[agent] = spare;
    heldBlock[agent] = oracle.block(agent);
  }

  @Override
  public MemorySegment row(int agent) {
    return stored[agent];
  }

  @Override
  public int from(int agent) {
    return memory || heldBlock[agent] == NONE ? 0 : blocks.from(heldBlock[agent]);
  }

  @Override
  public int to(int agent) {
    if (memory) {
      return resources.features();
    }
    return heldBlock[agent] == NONE ? 0 : from(agent) + blocks.length(heldBlock[agent]);
  }

  public void persist(Archive archive) {
    archive.segment(MemorySegment.ofArray(heldBlock));
    for (int agent = 0; agent < stored.length; agent++) {
      archive.segment(
          stored[agent].asSlice(0, (long) (to(agent) - from(agent)) * resources.element().bytes()));
    }
  }
}
