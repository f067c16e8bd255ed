package org.blocktrack.internal.engine;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.graph.Links;

/**
 * Where old rows are set aside so that mixing can overwrite them. A row takes a slot as it is mixed
 * and frees it after its last reader, so a ring needs three slots for any m.
 *
 * @param slot the slot of each local agent
 */
record MixPlan(int[] slot, int slots) {
  static MixPlan of(Links links, int first, int local) {
    List<List<Integer>> freedAfter =
        Stream.<List<Integer>>generate(ArrayList::new).limit(local).toList();
    int[] lastReader = IntStream.range(0, local).toArray();
    for (int agent = 0; agent < local; agent++) {
      for (int e = links.start()[first + agent]; e < links.start()[first + agent + 1]; e++) {
        int source = links.source()[e] - first;
        if (source >= 0 && source < agent) {
          lastReader[source] = agent;
        }
      }
    }
    int[] slot = new int[local];
    Deque<Integer> free = new ArrayDeque<>();
    int slots = 0;
    for (int agent = 0; agent < local; agent++) {
      slot[agent] = free.isEmpty() ? slots++ : free.pop();
      freedAfter.get(lastReader[agent]).add(slot[agent]);
      freedAfter.get(agent).forEach(free::push);
    }
    return new MixPlan(slot, slots);
  }
}
