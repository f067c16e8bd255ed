package org.blocktrack.cli.data.network;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.network.GraphDraft.Way;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * A graph whose nodes are numbered as agents.
 *
 * @param edges without repeats and self-loops
 */
record EdgeList(GraphFormat format, List<String> names, int[][] edges) {
  /** With null for directed, the graph is undirected unless the file says otherwise. */
  static EdgeList of(GraphDraft draft, @Nullable Boolean directed, ReadLog log) {
    if (draft.names().isEmpty()) {
      throw draft.input().refuse("there are no nodes and no edges; save the network again");
    }
    if (draft.weighted()) {
      log.warn(
          draft.input().name()
              + ": the edges' weights are not used; to set the mixing weights, give --weights");
    }
    NodeOrder order = NodeOrder.of(draft, log);
    boolean oneWay = Boolean.TRUE.equals(directed);
    LongStream.Builder arcs = LongStream.builder();
    var tally =
        new GraphDraft.Edges() {
          long loops;
          long listed;

          @Override
          public void accept(int first, int second, Way way) {
            int from = order.agents()[first];
            int to = order.agents()[second];
            if (from == to) {
              loops++;
              return;
            }
            boolean both =
                way == Way.BOTH || (!oneWay && (way == Way.UNSTATED || directed != null));
            arcs.add(arc(from, to));
            if (both) {
              arcs.add(arc(to, from));
            }
            listed += both ? 2 : 1;
          }
        };
    draft.forEach(tally);
    long[] distinct = distinct(arcs.build().toArray());
    if (!oneWay) {
      requireTwoWay(distinct, order.names(), draft.input());
    }
    if (tally.loops > 0) {
      log.fact("dropped " + MessageText.count(tally.loops, "self-loop"));
    }
    if (tally.listed > distinct.length) {
      long repeats = Math.ceilDiv(tally.listed - distinct.length, oneWay ? 1 : 2);
      log.fact("merged " + MessageText.count(repeats, "repeated edge"));
    }
    return new EdgeList(
        draft.format(),
        order.names(),
        LongStream.of(distinct)
            .filter(arc -> oneWay || sender(arc) < (int) arc)
            .mapToObj(arc -> new int[] {sender(arc), (int) arc})
            .toArray(int[][]::new));
  }

  private static long arc(int from, int to) {
    return (long) from << Integer.SIZE | to;
  }

  private static int sender(long arc) {
    return (int) (arc >>> Integer.SIZE);
  }

  private static long[] distinct(long[] arcs) {
    Arrays.sort(arcs);
    return IntStream.range(0, arcs.length)
        .filter(k -> k == 0 || arcs[k] != arcs[k - 1])
        .mapToLong(k -> arcs[k])
        .toArray();
  }

  private static void requireTwoWay(long[] sorted, List<String> names, Input input) {
    for (long arc : sorted) {
      if (Arrays.binarySearch(sorted, arc((int) arc, sender(arc))) < 0) {
        throw input.refuse(
            "it has one-way edges, such as from %s to %s; add --directed, or --no-directed to use them both ways"
                .formatted(
                    MessageText.quote(names.get(sender(arc))),
                    MessageText.quote(names.get((int) arc))));
      }
    }
  }
}
