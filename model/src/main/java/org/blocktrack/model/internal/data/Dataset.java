package org.blocktrack.model.internal.data;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.Optional;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * Loaded samples with their agents. Closing it frees the samples.
 *
 * @param samples the rows of this process's agents, in the order of the source
 * @param rowWeights null if every row of every rank has the weight 1
 * @param offsets those of the samples, or null
 * @param labelled false for rows to predict whose labels are absent or not the model's; they are
 *     then 0
 */
public record Dataset(
    Arena arena,
    Samples samples,
    double @Nullable [] rowWeights,
    double @Nullable [] offsets,
    Shards shards,
    Preprocessing preprocessing,
    boolean labelled,
    Summary summary)
    implements AutoCloseable {
  /** Tells an objective over {@link #samples} which agent owns each row. */
  public Objective shard(Objective objective) {
    return shards.inOrder()
        ? objective.withShardSizes(shards.sizes())
        : objective.withOwners(shards.owners());
  }

  @Override
  public void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }

  /**
   * The value of the largest magnitude, as the file has it.
   *
   * @param column in words
   * @param wild whether it dwarfs all others
   */
  public record Largest(double magnitude, String column, boolean wild) {
    public Optional<String> warning() {
      return Optional.of(this)
          .filter(Largest::wild)
          .map(
              _ ->
                  "%s holds a value of size %s, over a million times any other; correct it, or name it in --na-values if it marks a missing value"
                      .formatted(column, MessageText.brief(magnitude)));
    }
  }

  /**
   * How the input was read.
   *
   * @param rows the rows of the whole data set, over all ranks
   * @param weight the sum of their weights
   * @param skippedNumbers the places of this process's bad rows among all that it read, from 1
   * @param unseenValues the cells of one-hot columns whose value training did not have
   * @param sparse whether the samples are kept sparse
   * @param hasReferences whether each one-hot column's reference value sets no feature
   * @param lines one fact a line
   * @param warnings what the user should check, for standard error
   */
  public record Summary(
      long rows,
      double weight,
      long skippedRows,
      long[] skippedNumbers,
      Largest largest,
      long unseenValues,
      boolean sparse,
      boolean hasReferences,
      List<String> lines,
      List<String> warnings) {}
}
