package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.SpanningTree;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/**
 * Sums a few numbers over all agents by messages between neighbours alone: up a spanning tree, and
 * down again. Every agent ends with the same bits, on any number of ranks.
 */
public final class TreeSum {
  private final Resources resources;
  private final int count;
  private final int[] parents;
  private final int[] depths;
  private final int height;
  private final Links tree;
  private final SharedRows values;
  private final MemorySegment[] heard;

  /** The links must be undirected. */
  public TreeSum(Resources resources, Links links, int count) {
    this.resources = resources;
    this.count = count;
    SpanningTree spanning = SpanningTree.of(links);
    parents = spanning.parents();
    depths = spanning.depths();
    height = spanning.height();
    tree = spanning.links();
    values =
        new SharedRows(
            resources,
            resources.space().rows(resources.local(), count, Element.DOUBLE),
            Element.DOUBLE,
            List.of(tree));
    heard = values.heardBy(tree, 0, resources.local());
  }

  public void put(int agent, int index, double value) {
    Element.DOUBLE.set(values.row(agent), index, value);
  }

  /** Collective. */
  public void sum() {
    for (int depth = height - 1; depth >= 0; depth--) {
      listen(depth, true);
    }
    for (int depth = 1; depth <= height; depth++) {
      listen(depth, false);
    }
  }

  public double total(int index) {
    return Element.DOUBLE.get(values.row(0), index);
  }

  public int rounds() {
    return 2 * height;
  }

  /** This process's share of the numbers that a sum sends: one message each way on each link. */
  public double numbersSent() {
    return (double) heard.length * count;
  }

  /** The agents at this depth add what their children hold, or take what their parent does. */
  private void listen(int depth, boolean toChildren) {
    values.publish();
    values.await();
    int first = resources.first();
    for (int agent = first; agent < first + resources.local(); agent++) {
      for (int link = tree.start()[agent];
          depths[agent] == depth && link < tree.start()[agent + 1];
          link++) {
        if ((tree.source()[link] != parents[agent]) == toChildren) {
          MemorySegment own = values.row(agent - first);
          for (int index = 0; index < count; index += Stride.of(1)) {
            double kept = toChildren ? Element.DOUBLE.get(own, index) : 0;
            Element.DOUBLE.set(
                own, index, kept + Element.DOUBLE.get(heard[link - tree.start()[first]], index));
          }
        }
      }
    }
  }
}
