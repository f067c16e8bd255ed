package org.blocktrack.internal.gradient;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Which rows each local agent owns: positions [start[i], start[i + 1]) of {@code order}, or of the
 * rows themselves when they are already grouped by agent.
 */
public record Shards(int[] start, int @Nullable [] order) {
  public static Shards ofSizes(int[] sizes) {
    int[] start = new int[sizes.length + 1];
    for (int agent = 0; agent < sizes.length; agent++) {
      start[agent + 1] = start[agent] + sizes[agent];
    }
    return new Shards(start, null);
  }

  public static Shards ofOwners(int[] owners, int first, int local) {
    int[] sizes = new int[local];
    boolean grouped = true;
    for (int row = 0; row < owners.length; row++) {
      if (owners[row] < first || owners[row] >= first + local) {
        throw new IllegalArgumentException(
            "Row "
                + row
                + " is given to agent "
                + owners[row]
                + ". Use the agents that this process holds, "
                + first
                + " to "
                + (first + local - 1)
                + ".");
      }
      sizes[owners[row] - first]++;
      grouped &= row == 0 || owners[row - 1] <= owners[row];
    }
    Shards shards = ofSizes(sizes);
    if (grouped) {
      return shards;
    }
    int[] next = shards.start.clone();
    int[] order = new int[owners.length];
    for (int row = 0; row < owners.length; row++) {
      order[next[owners[row] - first]++] = row;
    }
    return new Shards(shards.start, order);
  }

  public int agents() {
    return start.length - 1;
  }

  public int size(int agent) {
    return start[agent + 1] - start[agent];
  }

  public int row(int agent, int position) {
    return order == null ? start[agent] + position : order[start[agent] + position];
  }

  /** Replaces positions in the order by rows. */
  void toRows(int[] positions) {
    for (int slot = 0; order != null && slot < positions.length; slot++) {
      positions[slot] = order[positions[slot]];
    }
  }

  /** Whether these are the agent's rows, and at least one if it has any. */
  boolean mayDraw(int agent, int[] batch) {
    boolean valid = batch.length > 0 || size(agent) == 0;
    for (int row : batch) {
      valid &= owns(agent, row);
    }
    return valid;
  }

  private boolean owns(int agent, int row) {
    return order == null
        ? start[agent] <= row && row < start[agent + 1]
        : Arrays.binarySearch(order, start[agent], start[agent + 1], row) >= 0;
  }
}
