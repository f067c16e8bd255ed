package org.blocktrack.validation.reference;

import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Everything that a run would otherwise draw. An empty array means that there is no such choice.
 *
 * @param blockSizes consecutive blocks that cover the coordinates
 * @param blocks blocks[k][i] is agent i's block in G_k, or the block that it sends going from X_k
 * @param batches batches[k][i] lists agent i's rows for G_k; with none it uses all its rows
 * @param contacts for each gossip iteration, the agent that wakes and those that it calls
 */
public record Choices(int[] blockSizes, int[][] blocks, int[][][] batches, int[][] contacts) {
  public int block(int k, int agent) {
    return blockSizes.length == 1 ? 0 : blocks[k][agent];
  }

  /** ε, or 1 if no row is drawn. */
  public int longestBatch() {
    return Stream.of(batches)
        .flatMap(Stream::of)
        .mapToInt(batch -> batch.length)
        .reduce(1, Math::max);
  }

  /** The block that each coordinate is in. */
  public int[] blockOfCoordinate() {
    return IntStream.range(0, blockSizes.length)
        .flatMap(l -> IntStream.range(0, blockSizes[l]).map(_ -> l))
        .toArray();
  }
}
