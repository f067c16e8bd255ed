package org.blocktrack.bench.peer;

import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.Workload;
import org.blocktrack.internal.memory.Rows;

/** A workload as a peer sees it: raw rows in equal shards, on a ring whose weights are thirds. */
public record PeerInput(Workload workload, Rows rows) {
  public PeerInput {
    if (workload.agents() < 3 || rows.count() % workload.agents() != 0) {
      throw new IllegalArgumentException("Peers need three agents or more, with equal shards.");
    }
  }

  public static PeerInput of(Workload workload, DataCache cache) {
    return new PeerInput(workload, Internals.rows(cache.samples(workload.data())));
  }

  int agents() {
    return workload.agents();
  }

  int features() {
    return rows.features();
  }

  int batch() {
    return workload.batch();
  }

  /** In each sparse row; 0 if they are dense. */
  int entries() {
    return rows.sparse() ? (int) rows.start(1) : 0;
  }

  int blockStart(int block) {
    return (int) ((long) block * features() / workload.blocks());
  }

  /** The factor of x in an agent's gradient. */
  double ridge() {
    return Workload.MU / agents();
  }

  /** The factor of each drawn row. */
  double weight() {
    return 1.0 / agents() / batch();
  }

  /** Elements from one row of the state to the next: whole cache lines, and an odd number. */
  int stride() {
    int line = 64 / workload.realBytes();
    return (Math.ceilDiv(features(), line) | 1) * line;
  }

  double[] start(int agent) {
    return Workload.start(agent, features());
  }
}
