package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Context;
import org.blocktrack.internal.engine.Held;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.exchange.Team;
import org.blocktrack.internal.memory.Archive;

/**
 * G, the gradients now counted in Y: each agent's latest block, or with memory the latest of every
 * block. They are stored, never resampled.
 */
public final class Ledger implements Held {
  private static final int NONE = -1;

  private final Context context;
  private final Oracle oracle;
  private final State state;
  private final Blocks blocks;
  private final boolean memory;
  private final MemorySegment[] stored;
  private final int[] heldBlock;
  private final MemorySegment zeros;
  private final Team.Task commitTask = this::commitAwake;

  public Ledger(Context context, Oracle oracle, State state, boolean memory) {
    this.context = context;
    this.oracle = oracle;
    this.state = state;
    this.memory = memory;
    blocks = oracle.blocks;
    stored = context.space().rows(context.local(), memory ? context.features() : blocks.longest());
    heldBlock = new int[context.local()];
    Arrays.fill(heldBlock, NONE);
    zeros = context.space().row(blocks.longest());
  }

  /** Y += G_new − G_old for the agents that are awake. */
  public void commit() {
    int count = oracle.awakeCount();
    context
        .team()
        .run(
            commitTask,
            count,
            state.tracksInParallel() ? count * 2 * context.passNanos(blocks.longest()) : 0);
  }

  private void commitAwake(int index, int member) {
    int agent = oracle.awake(index);
    int block = oracle.block(agent);
    MemorySegment fresh = oracle.fresh(agent);
    if (memory) {
      state.track(agent, block, fresh, stored[agent], blocks.from(block));
      context.ops().scale(stored[agent], blocks.from(block), 1, fresh, 0, blocks.length(block));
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
      return context.features();
    }
    return heldBlock[agent] == NONE ? 0 : from(agent) + blocks.length(heldBlock[agent]);
  }

  public void persist(Archive archive) {
    archive.segment(MemorySegment.ofArray(heldBlock));
    for (int agent = 0; agent < stored.length; agent++) {
      archive.segment(
          stored[agent].asSlice(0, (long) (to(agent) - from(agent)) * context.element().bytes()));
    }
  }
}
