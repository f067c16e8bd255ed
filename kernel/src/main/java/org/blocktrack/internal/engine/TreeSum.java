package org.blocktrack.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.SpanningTree;
import org.jspecify.annotations.Nullable;

/**
 * Sums numbers over all agents by messages between neighbours alone: along a tree into agent 0, and
 * along one out of it. An agent adds its own to its first child's, and then its other children's,
 * so every agent ends with the same bits on any number of ranks.
 *
 * <p>Within a process, a chain of agents shares one array. So a sum costs what the agents add, and
 * not their number times its length.
 */
public final class TreeSum {
  /** Adds what a local agent contributes. */
  @FunctionalInterface
  public interface Own {
    void addTo(int agent, double[] sum);

    /** Whether it adds to each number at most once, so that a leaf needs no array of its own. */
    default boolean addsOnce() {
      return true;
    }
  }

  private final Resources resources;
  private final int first;
  private final int[][] children;
  private final int rounds;
  private final int localLinks;

  /** By agent: the sum of its branch, if that crosses to or from another rank. */
  private final TreeMessages.@Nullable Cargo[] crossing;

  /** The deepest first. */
  private final TreeMessages[] inward;

  private final TreeMessages[] outward;
  private final TreeMessages.Cargo result = new TreeMessages.Cargo();
  private final List<TreeMessages.Cargo> spares = new ArrayList<>();

  /** The chains that are being added up, one on top of another. */
  private final int[] chains;

  /** A sum that is longer than expected travels in several messages. Collective. */
  public TreeSum(Resources resources, List<Links> network, int expectedLength) {
    this.resources = resources;
    first = resources.first();
    SpanningTree in = SpanningTree.toRoot(network);
    SpanningTree out = SpanningTree.fromRoot(network);
    children = in.children();
    rounds = in.height() + out.height();
    chains = new int[resources.local()];
    localLinks =
        IntStream.range(first, first + resources.local())
            .map(agent -> children[agent].length + (agent == 0 ? 0 : 1))
            .sum();
    crossing = new TreeMessages.Cargo[resources.agents()];
    inward =
        TreeMessages.byDepth(
                resources,
                in,
                true,
                expectedLength,
                agent -> crossing[agent] = new TreeMessages.Cargo())
            .reversed()
            .toArray(TreeMessages[]::new);
    outward =
        TreeMessages.byDepth(resources, out, false, expectedLength, _ -> result)
            .toArray(TreeMessages[]::new);
  }

  /** Returns an array that starts with the sums, and lasts until the next call. Collective. */
  public double[] sum(int length, Own own) {
    for (TreeMessages level : inward) {
      for (int agent : level.senders()) {
        addBranch(agent, cargoOf(agent).zeroed(length), length, own, 0, 0);
      }
      level.deliver(length);
    }
    double[] total = result.zeroed(length);
    if (first == 0) {
      addBranch(0, total, length, own, 0, 0);
    }
    for (TreeMessages level : outward) {
      level.deliver(length);
    }
    return total;
  }

  private TreeMessages.Cargo cargoOf(int agent) {
    return Objects.requireNonNull(crossing[agent]);
  }

  /** Into an array of zeros. So many spare arrays and places in the chains are in use. */
  private void addBranch(
      int top, double[] sum, int length, Own own, int sparesUsed, int chainsUsed) {
    int end = chainsUsed;
    for (int agent = top; ; agent = children[agent][0]) {
      chains[end++] = agent;
      if (children[agent].length == 0) {
        break;
      }
      if (!resources.holds(children[agent][0])) {
        add(cargoOf(children[agent][0]).values(), sum, length);
        break;
      }
    }
    for (int place = end - 1; place >= chainsUsed; place--) {
      int agent = chains[place];
      own.addTo(agent - first, sum);
      for (int index = 1; index < children[agent].length; index++) {
        int child = children[agent][index];
        if (!resources.holds(child)) {
          add(cargoOf(child).values(), sum, length);
        } else if (children[child].length == 0 && own.addsOnce()) {
          own.addTo(child - first, sum);
        } else {
          double[] branch = spare(sparesUsed).zeroed(length);
          addBranch(child, branch, length, own, sparesUsed + 1, end);
          add(branch, sum, length);
        }
      }
    }
  }

  private TreeMessages.Cargo spare(int index) {
    if (index == spares.size()) {
      spares.add(new TreeMessages.Cargo());
    }
    return spares.get(index);
  }

  private static void add(double[] part, double[] sum, int length) {
    for (int j = 0; j < length; j++) {
      sum[j] += part[j];
    }
  }

  public int rounds() {
    return rounds;
  }

  /** The messages of one sum that this process's agents receive. */
  public int messages() {
    return localLinks;
  }
}
