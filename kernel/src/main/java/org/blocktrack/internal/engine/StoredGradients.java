package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.memory.Archive;

/**
 * G, the gradients now counted in Y: each agent's latest block, or with memory the latest of every
 * block. They are stored, never resampled. Agent i's covers coordinates [from(i), to(i)).
 */
public final class StoredGradients {
  private static final int NONE = -1;

  private final Resources resources;
  private final Blocks blocks;
  private final boolean memory;
  private final MemorySegment[] stored;
  private final int[] storedBlock;
  private final MemorySegment zeros;

  public StoredGradients(Resources resources, Blocks blocks, boolean memory) {
    this.resources = resources;
    this.blocks = blocks;
    this.memory = memory;
    stored =
        resources.space().rows(resources.local(), memory ? resources.features() : blocks.longest());
    storedBlock = new int[resources.local()];
    Arrays.fill(storedBlock, NONE);
    zeros = resources.space().row(blocks.longest());
  }

  /** y_i += g′_i − g_i, and g′_i is stored. Returns the memory for the agent's next gradient. */
  public MemorySegment track(State state, int agent, int block, MemorySegment fresh) {
    if (memory) {
      state.track(agent, block, fresh, stored[agent], blocks.from(block));
      resources.ops().scale(stored[agent], blocks.from(block), 1, fresh, 0, blocks.length(block));
      return fresh;
    }
    int old = storedBlock[agent];
    state.track(agent, block, fresh, old == block ? stored[agent] : zeros, 0);
    if (old != block && old != NONE) {
      state.track(agent, old, zeros, stored[agent], 0);
    }
    return replace(agent, block, fresh);
  }

  /** Like {@link #track}, for a rule that has updated Y itself. */
  public MemorySegment replace(int agent, int block, MemorySegment fresh) {
    MemorySegment spare = stored[agent];
    stored[agent] = fresh;
    storedBlock[agent] = block;
    return spare;
  }

  public MemorySegment row(int agent) {
    return stored[agent];
  }

  public int from(int agent) {
    return memory || storedBlock[agent] == NONE ? 0 : blocks.from(storedBlock[agent]);
  }

  public int to(int agent) {
    if (memory) {
      return resources.features();
    }
    return storedBlock[agent] == NONE ? 0 : from(agent) + blocks.length(storedBlock[agent]);
  }

  public void persist(Archive archive) {
    archive.segment(MemorySegment.ofArray(storedBlock));
    for (int agent = 0; agent < stored.length; agent++) {
      archive.weights(
          stored[agent].asSlice(0, (long) (to(agent) - from(agent)) * resources.element().bytes()));
    }
  }
}
