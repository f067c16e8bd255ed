package org.blocktrack.bench.peer;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;

/** One iteration's random choices. Every peer gets them from here, inside its timed step. */
public final class RandomChoices {
  final int[] blocks;

  /** Each agent's batch, one after the other. */
  final int[] rows;

  private final int blockCount;
  private final int batch;
  private final int shard;
  private final UniformRandomProvider random = RandomSource.XO_SHI_RO_256_PP.create(1L);

  public RandomChoices(PeerInput input) {
    blockCount = input.workload().blocks();
    batch = input.batch();
    shard = input.rows().count() / input.agents();
    blocks = new int[input.agents()];
    rows = new int[input.agents() * batch];
  }

  public RandomChoices next() {
    for (int agent = 0; agent < blocks.length; agent++) {
      blocks[agent] = random.nextInt(blockCount);
      for (int slot = agent * batch; slot < (agent + 1) * batch; slot++) {
        rows[slot] = agent * shard + random.nextInt(shard);
      }
    }
    return this;
  }

  int[][] batches() {
    int[][] batches = new int[blocks.length][];
    Arrays.setAll(batches, agent -> Arrays.copyOfRange(rows, agent * batch, (agent + 1) * batch));
    return batches;
  }
}
