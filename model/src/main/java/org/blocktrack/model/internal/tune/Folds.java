package org.blocktrack.model.internal.tune;

import java.util.Arrays;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * Each agent sorts its own rows by class, and deals them out to the folds in turn. Agent i begins
 * with fold i.
 */
final class Folds {
  private Folds() {}

  /** The fold of each of this process's rows. Collective. */
  static int[] of(Dataset data, int count, Ranks ranks) {
    BadInputException.unless(
        count <= data.summary().rows(), "there are fewer rows than --folds; give fewer folds");
    int[] owners = data.shards().owners();
    ClassLabels labels = data.preprocessing().labels();
    int first = data.shards().firstAgent();
    int classes = Math.max(1, data.preprocessing().classNames().size());
    int[] classOf = new int[owners.length];
    Arrays.setAll(classOf, row -> labels == null ? 0 : labels.classOf(data.samples().label(row)));
    long[][] next = new long[data.shards().sizes().length][classes + 1];
    for (int row = 0; row < owners.length; row++) {
      next[owners[row] - first][classOf[row] + 1]++;
    }
    for (int agent = 0; agent < next.length; agent++) {
      next[agent][0] = first + (long) agent;
      for (int c = 0; c < classes; c++) {
        next[agent][c + 1] += next[agent][c];
      }
    }
    int[] folds = new int[owners.length];
    double[] sizes = new double[count];
    for (int row = 0; row < folds.length; row++) {
      folds[row] = (int) (next[owners[row] - first][classOf[row]]++ % count);
      sizes[folds[row]]++;
    }
    BadInputException.unless(
        Arrays.stream(ranks.sum(sizes)).allMatch(size -> size > 0),
        "the agents have too few rows to fill every fold; give fewer --folds, or fewer agents");
    return folds;
  }
}
