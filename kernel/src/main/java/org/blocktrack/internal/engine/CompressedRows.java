package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.blocktrack.internal.compression.Codec;
import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;

/**
 * An estimate H of a matrix, which each agent and its neighbours keep alike. It starts at 0, and
 * only compressed corrections to it travel.
 */
public final class CompressedRows {
  private final Resources resources;
  private final SharedRows matrix;
  private final SharedRows estimates;
  private final SharedRows packets;
  private final LinkRows heard;
  private final Codec[] codecs;
  private final IntFunction<UniformRandomProvider> streams;
  private final boolean[] heardElsewhere;
  private final MemorySegment[] foreignPackets;
  private final MemorySegment[] foreignEstimates;
  private final ThreadTeam.Task encodeTask = this::encode;
  private final ThreadTeam.Task decodeTask = this::decode;
  private final ThreadTeam.Task pullTask = this::pull;
  private double share;
  private boolean underWay;

  /**
   * @param streams gives each local agent's
   */
  public CompressedRows(
      Resources resources,
      Links links,
      Compressor compressor,
      SharedRows matrix,
      IntFunction<UniformRandomProvider> streams) {
    this.resources = resources;
    this.matrix = matrix;
    this.streams = streams;
    codecs = new Codec[resources.team().size()];
    Arrays.setAll(codecs, _ -> compressor.codec(resources.space(), resources.features()));
    estimates =
        new SharedRows(
            resources,
            resources.space().rows(resources.local(), resources.features()),
            List.of(links));
    packets =
        new SharedRows(
            resources,
            resources.space().rows(resources.local(), packetBytes(), Element.UNSIGNED_BYTE),
            Element.UNSIGNED_BYTE,
            List.of(links));
    heard = estimates.heardBy(links);
    foreignPackets =
        Arrays.stream(packets.outsiders()).mapToObj(packets::heard).toArray(MemorySegment[]::new);
    foreignEstimates =
        Arrays.stream(packets.outsiders()).mapToObj(estimates::heard).toArray(MemorySegment[]::new);
    heardElsewhere = new boolean[resources.local()];
    for (int[] arc : Edges.of(links, false)) {
      if (resources.holds(arc[0]) && !resources.holds(arc[1])) {
        heardElsewhere[arc[0] - resources.first()] = true;
      }
    }
  }

  public long packetBytes() {
    return codecs[0].packetBytes();
  }

  /** H += Q(matrix − H), and Q's output sets off. */
  public void send() {
    receive();
    run(encodeTask, resources.local());
    packets.publish();
    underWay = true;
  }

  /** matrix += share × (W − I)H. */
  public void agree(double consensusStep) {
    receive();
    share = consensusStep;
    run(pullTask, resources.local());
  }

  /** Takes in what is under way, if anything is. */
  public void receive() {
    if (underWay) {
      packets.await();
      underWay = false;
      run(decodeTask, foreignPackets.length);
    }
  }

  private void run(ThreadTeam.Task task, int rows) {
    resources.team().run(task, rows, 4 * rows * resources.passNanos(resources.features()));
  }

  private void encode(int agent, int member) {
    codecs[member].encode(
        matrix.row(agent),
        estimates.row(agent),
        packets.row(agent),
        heardElsewhere[agent],
        streams.apply(agent));
  }

  private void decode(int outsider, int member) {
    codecs[member].decode(foreignPackets[outsider], foreignEstimates[outsider]);
  }

  private void pull(int agent, int member) {
    heard.pull(
        agent,
        matrix.row(agent),
        matrix.row(agent),
        estimates.row(agent),
        share,
        resources.features());
  }

  public void persist(Archive archive) {
    receive();
    estimates.persist(archive);
    archive.rows(foreignEstimates);
  }
}
