package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.simd.VectorKernels;

/** A row for each link into this process's agents. Links are numbered as in the network. */
public final class LinkRows {
  private final VectorKernels ops;
  private final Links links;
  private final int first;
  private final int offset;
  private final MemorySegment[] rows;

  LinkRows(Resources resources, Links links, MemorySegment[] rows) {
    ops = resources.ops();
    this.links = links;
    this.rows = rows;
    first = resources.first();
    offset = links.start()[first];
  }

  public static LinkRows zeros(Resources resources, Links links) {
    return new LinkRows(
        resources, links, resources.space().rows(resources.linksInto(links), resources.features()));
  }

  public int count() {
    return rows.length;
  }

  /** The first link into a local agent. Its last is the one before the next agent's first. */
  public int firstLink(int agent) {
    return links.start()[first + agent];
  }

  public MemorySegment row(int link) {
    return rows[link - offset];
  }

  /** out = base + factor Σ R_ij (row_ij − self), on whole rows. */
  public void pull(
      int agent,
      MemorySegment out,
      MemorySegment base,
      MemorySegment self,
      double factor,
      int length) {
    pull(agent, out, base, self, factor, 0, self, 0, length);
  }

  /** The same on some columns, with one more row that has this weight. That row may be out. */
  void pull(
      int agent,
      MemorySegment out,
      MemorySegment base,
      MemorySegment self,
      double factor,
      double weight,
      MemorySegment more,
      int from,
      int length) {
    int link = firstLink(agent);
    int end = firstLink(agent + 1);
    boolean begun = false;
    do {
      boolean near = link < end;
      boolean far = link + 1 < end;
      double nearWeight = near ? factor * links.pull()[link] : 0;
      double farWeight = far ? factor * links.pull()[link + 1] : 0;
      MemorySegment nearRow = near ? row(link) : self;
      MemorySegment farRow = far ? row(link + 1) : self;
      if (!begun && weight == 0 && base.equals(self)) {
        ops.blendTwo(out, self, nearWeight, nearRow, farWeight, farRow, from, length);
      } else {
        ops.blendThree(
            out,
            begun ? out : base,
            self,
            begun ? 0 : weight,
            more,
            nearWeight,
            nearRow,
            farWeight,
            farRow,
            from,
            length);
      }
      begun = true;
      link += 2;
    } while (link < end);
  }

  public void persist(Archive archive) {
    archive.rows(rows);
  }
}
