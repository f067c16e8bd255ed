package org.blocktrack.validation.reference;

import java.util.stream.Stream;

/**
 * What gets through in each iteration. An empty array means that there is no such choice.
 *
 * @param exchanges ProxSkip's coin
 * @param downLinks downLinks[k] lists the pairs of agents whose link is down, both ways
 * @param lostMessages lostMessages[k] lists the sender and the receiver of each lost message
 */
public record Traffic(boolean[] exchanges, int[][][] downLinks, int[][][] lostMessages) {
  public boolean isUp(int k, int one, int other) {
    return !lists(downLinks, k, one, other) && !lists(downLinks, k, other, one);
  }

  public boolean loses(int k, int sender, int receiver) {
    return lists(lostMessages, k, sender, receiver);
  }

  boolean delivers(int k, int sender, int receiver) {
    return isUp(k, sender, receiver) && !loses(k, sender, receiver);
  }

  /**
   * The weights of iteration k, in which each listener keeps what it would have given a down link.
   */
  double[][] pullWeights(int k, double[][] weights) {
    return withoutDownLinks(k, weights, true);
  }

  /** The same, but each source keeps it. */
  double[][] pushWeights(int k, double[][] weights) {
    return withoutDownLinks(k, weights, false);
  }

  private double[][] withoutDownLinks(int k, double[][] weights, boolean listenerKeeps) {
    if (downLinks.length == 0) {
      return weights;
    }
    double[][] live = Matrices.rows(weights.length, i -> weights[i].clone());
    for (int[] link : downLinks[k]) {
      for (int end = 0; end < 2; end++) {
        int listener = link[end];
        int source = link[1 - end];
        int keeper = listenerKeeps ? listener : source;
        live[keeper][keeper] += live[listener][source];
        live[listener][source] = 0;
      }
    }
    return live;
  }

  private static boolean lists(int[][][] pairs, int k, int first, int second) {
    return k < pairs.length
        && Stream.of(pairs[k]).anyMatch(pair -> pair[0] == first && pair[1] == second);
  }
}
