package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** MV for one matrix V, which is left as it is. M is W, or a Chebyshev polynomial in W. */
public final class MatrixMixer {
  private final Resources resources;
  private final VectorKernels ops;
  private final Links links;
  private final Chebyshev polynomial;
  private final Buffer input;

  /** The rounds write to these in turn. */
  private final Buffer[] buffers;

  /** On a uniform complete graph, where no rows are exchanged. */
  private final @Nullable Mixer byMean;

  private final ThreadTeam.Task task = this::mixAgent;
  private Buffer previous;
  private Buffer current;
  private Buffer next;
  private double weight;

  /** With, for each link into this process's agents, its source's row. */
  private record Buffer(SharedRows rows, MemorySegment[] heard) {}

  /** V must be shared over the links that {@link #exchanged} gives. */
  public MatrixMixer(Resources resources, Links links, Chebyshev polynomial, SharedRows v) {
    this.resources = resources;
    this.links = links;
    this.polynomial = polynomial;
    ops = resources.ops();
    List<Links> exchanged = exchanged(links, polynomial);
    input = buffer(v, !exchanged.isEmpty());
    buffers = new Buffer[Math.min(2, polynomial.rounds())];
    for (int index = 0; index < buffers.length; index++) {
      boolean sent = index + 1 < polynomial.rounds();
      MemorySegment[] rows = resources.space().rows(resources.local(), resources.features());
      buffers[index] = buffer(new SharedRows(resources, rows, sent ? exchanged : List.of()), sent);
    }
    previous = input;
    current = input;
    next = buffers[0];
    byMean = exchanged.isEmpty() ? new MeanMixer(resources, next.rows, next.rows) : null;
    if (byMean != null) {
      byMean.before(
          (agent, from, length) -> ops.scale(row(agent), from, 1, v.row(agent), from, length));
    }
  }

  /** None, if mixing is taking the mean. */
  public static List<Links> exchanged(Links links, Chebyshev polynomial) {
    return links.uniform() && polynomial.equals(Chebyshev.PLAIN) ? List.of() : List.of(links);
  }

  private Buffer buffer(SharedRows rows, boolean sent) {
    return new Buffer(rows, rows.heardBy(links, 0, sent ? resources.local() : 0));
  }

  /** V must have been published since it last changed. */
  public void mix() {
    if (byMean != null) {
      byMean.mix(MixingPass.MIX_Y, 0);
      return;
    }
    double nanos =
        (resources.local() + input.heard.length / 2.0) * resources.passNanos(resources.features());
    previous = input;
    current = input;
    for (int round = 0; round < polynomial.rounds(); round++) {
      if (round > 0) {
        previous = current;
        current = next;
        current.rows.publish();
      }
      next = buffers[round % 2];
      weight = polynomial.weight(round, weight);
      current.rows.await();
      resources.team().run(task, resources.local(), nanos);
    }
  }

  /** A row of MV, which the caller may overwrite. */
  public MemorySegment row(int agent) {
    return next.rows.row(agent);
  }

  /** The agent's row of two rounds ago counts as one more neighbour, and may be overwritten. */
  private void mixAgent(int agent, int member) {
    int offset = links.start()[resources.first()];
    int link = links.start()[resources.first() + agent];
    int end = links.start()[resources.first() + agent + 1];
    double factor = weight * polynomial.stretch();
    MemorySegment self = current.rows.row(agent);
    MemorySegment base = self;
    double memory = 1 - weight;
    do {
      boolean near = link < end;
      boolean far = link + 1 < end;
      ops.blend(
          row(agent),
          base,
          self,
          memory,
          previous.rows.row(agent),
          near ? factor * links.pull()[link] : 0,
          near ? current.heard[link - offset] : self,
          far ? factor * links.pull()[link + 1] : 0,
          far ? current.heard[link + 1 - offset] : self,
          0,
          resources.features());
      base = row(agent);
      memory = 0;
      link += 2;
    } while (link < end);
  }
}
