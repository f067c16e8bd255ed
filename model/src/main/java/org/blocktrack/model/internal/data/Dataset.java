package org.blocktrack.model.internal.data;

import java.lang.foreign.Arena;
import java.util.List;
import java.util.Optional;
import org.blocktrack.Objective;
import org.blocktrack.Samples;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/** Loaded samples with their agents. Closing it frees the samples. */
public final class Dataset implements AutoCloseable {
  private final Arena arena;
  private final Samples samples;
  private final double @Nullable [] rowWeights;
  private final Shards shards;
  private final Preprocessing preprocessing;
  private final boolean labelled;
  private final Summary summary;

  Dataset(
      Arena arena,
      Samples samples,
      double @Nullable [] rowWeights,
      Shards shards,
      Preprocessing preprocessing,
      boolean labelled,
      Summary summary) {
    this.arena = arena;
    this.samples = samples;
    this.rowWeights = rowWeights;
    this.shards = shards;
    this.preprocessing = preprocessing;
    this.labelled = labelled;
    this.summary = summary;
  }

  /** The rows of this process's agents, in the order of the file. */
  public Samples samples() {
    return samples;
  }

  /** The weight of each sample; null if every row of every rank has the weight 1. */
  public double @Nullable [] rowWeights() {
    return rowWeights;
  }

  /** The agent of each sample, numbered over all processes. */
  public int[] owners() {
    return shards.owners();
  }

  /** The number of rows of each of this process's agents. */
  public int[] shardSizes() {
    return shards.sizes();
  }

  /** Tells an objective over {@link #samples} which agent owns each row. */
  public Objective shard(Objective objective) {
    return shards.inOrder()
        ? objective.withShardSizes(shardSizes())
        : objective.withOwners(owners());
  }

  public Preprocessing preprocessing() {
    return preprocessing;
  }

  public Summary summary() {
    return summary;
  }

  /** False for a file to predict whose labels are absent or not the model's; they are then 0. */
  public boolean labelled() {
    return labelled;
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
      List<String> lines,
      List<String> warnings) {}
}
