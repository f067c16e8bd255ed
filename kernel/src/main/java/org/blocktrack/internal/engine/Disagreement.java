package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * (W − I)V: what mixing would add to each row of any matrix. It is summed from differences, so it
 * is exactly 0 at a consensus and its rounding shrinks as the agents agree.
 */
public final class Disagreement {
  private final Resources resources;
  private final VectorKernels ops;
  private final Links links;
  private final SharedRows in;
  private final MemorySegment[] out;

  /** For each link into this process's agents, its source's row. */
  private final MemorySegment[] heard;

  /** On a uniform complete graph, where no rows are exchanged: the mean, in double. */
  private final @Nullable MemorySegment mean;

  private final ThreadTeam.Task task = this::fromNeighbours;

  public Disagreement(Resources resources, Links links, SharedRows in) {
    this.resources = resources;
    this.links = links;
    this.in = in;
    ops = resources.ops();
    out = resources.space().rows(resources.local(), resources.features());
    mean = links.uniform() ? resources.space().doubles(resources.features()) : null;
    heard =
        mean != null
            ? new MemorySegment[0]
            : Arrays.stream(links.source(), firstLink(0), firstLink(resources.local()))
                .mapToObj(in::heard)
                .toArray(MemorySegment[]::new);
  }

  private int firstLink(int agent) {
    return links.start()[resources.first() + agent];
  }

  /** V must have been published since it last changed. */
  public void compute() {
    in.await();
    if (mean == null) {
      resources
          .team()
          .run(task, out.length, heard.length * resources.passNanos(resources.features()));
    } else {
      fromMean(mean);
    }
  }

  public MemorySegment row(int agent) {
    return out[agent];
  }

  private void fromNeighbours(int agent, int member) {
    int n = resources.features();
    ops.clear(out[agent], 0, n);
    for (int link = firstLink(agent); link < firstLink(agent + 1); link++) {
      ops.track(
          out[agent], 0, links.pull()[link], heard[link - firstLink(0)], 0, in.row(agent), 0, n);
    }
  }

  private void fromMean(MemorySegment doubles) {
    Element element = resources.element();
    int n = resources.features();
    for (int j = 0; j < n; j++) {
      double sum = 0;
      for (int agent = 0; agent < out.length; agent++) {
        sum += element.get(in.row(agent), j);
      }
      Element.DOUBLE.set(doubles, j, sum);
    }
    resources.exchange().sum(doubles, n);
    for (int agent = 0; agent < out.length; agent++) {
      for (int j = 0; j < n; j++) {
        element.set(
            out[agent],
            j,
            Element.DOUBLE.get(doubles, j) / resources.agents() - element.get(in.row(agent), j));
      }
    }
  }
}
