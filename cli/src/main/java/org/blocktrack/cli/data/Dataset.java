package org.blocktrack.cli.data;

import java.lang.foreign.Arena;
import java.util.List;
import org.blocktrack.Objective;
import org.blocktrack.Samples;

/** Loaded samples with their agents. Closing it frees the samples. */
public final class Dataset implements AutoCloseable {
  private final Arena arena;
  private final Samples samples;
  private final Shards shards;
  private final Preprocessing preprocessing;
  private final boolean labelled;
  private final Summary summary;

  Dataset(
      Arena arena,
      Samples samples,
      Shards shards,
      Preprocessing preprocessing,
      boolean labelled,
      Summary summary) {
    this.arena = arena;
    this.samples = samples;
    this.shards = shards;
    this.preprocessing = preprocessing;
    this.labelled = labelled;
    this.summary = summary;
  }

  /** The rows of this process's agents, in the order of the file. */
  public Samples samples() {
    return samples;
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

  /** The rows whose sign the weights predict. The prediction is +1 only for a margin above 0. */
  public long correct(double[] weights) {
    long correct = 0;
    for (int row = 0; row < samples.rows(); row++) {
      correct += (samples.margin(row, weights) > 0) == (samples.label(row) > 0) ? 1 : 0;
    }
    return correct;
  }

  public double accuracy(double[] weights) {
    return (double) correct(weights) / samples.rows();
  }

  public double meanSquaredError(double[] weights) {
    double sum = 0;
    for (int row = 0; row < samples.rows(); row++) {
      double error = samples.margin(row, weights) - samples.label(row);
      sum += error * error;
    }
    return sum / samples.rows();
  }

  @Override
  public void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }

  /**
   * How the input was read.
   *
   * @param rows the rows of the whole data set, over all ranks
   * @param lines one fact a line
   * @param warnings what the user should check, for standard error
   */
  public record Summary(
      String format, long rows, long skippedRows, List<String> lines, List<String> warnings) {}
}
