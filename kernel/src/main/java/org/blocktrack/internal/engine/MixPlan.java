package org.blocktrack.internal.engine;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;
import org.blocktrack.internal.graph.Links;

/**
 * The order in which old rows are set aside so that mixing can overwrite them. A row takes a slot
 * just before its first reader and frees it after its last, so a ring needs five slots for any m.
 *
 * @param stagedAgents for each local agent, the agents to set aside before it is mixed
 * @param slot the slot of each agent in the network, while it has one
 */
record MixPlan(int[][] stagedAgents, int[] slot, int slots) {
  static MixPlan of(Links links, int first, int local) {
    int[] lastReader = new int[links.agents()];
    for (int i = first; i < first + local; i++) {
      for (int read : readBy(links, i)) {
        lastReader[read] = i;
      }
    }
    int[] slot = new int[links.agents()];
    Arrays.fill(slot, -1);
    int[][] staged = new int[local][];
    Deque<Integer> free = new ArrayDeque<>();
    int slots = 0;
    for (int i = first; i < first + local; i++) {
      int[] reads = readBy(links, i);
      staged[i - first] = Arrays.stream(reads).filter(read -> slot[read] < 0).toArray();
      for (int read : staged[i - first]) {
        slot[read] = free.isEmpty() ? slots++ : free.pop();
      }
      for (int read : reads) {
        if (lastReader[read] == i) {
          free.push(slot[read]);
        }
      }
    }
    return new MixPlan(staged, slot, slots);
  }

  private static int[] readBy(Links links, int agent) {
    return IntStream.concat(
            IntStream.of(agent),
            Arrays.stream(links.source(), links.start()[agent], links.start()[agent + 1]))
        .toArray();
  }
}
