package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Brings every rank's bytes to every other along a shortest path. That takes half the hops of a way
 * up a tree and down again.
 */
final class Gathering {
  private static final int LENGTHS = -2;
  private static final int CONTENTS = -3;

  /** A gathered message is in memory several times. */
  private static final int SHARE_OF_HEAP = 16;

  private final Mailroom mail;
  private final Wire wire;
  private final List<List<Hop>> rounds = new ArrayList<>();

  /** The ranks whose bytes cross one link in one round, one way. */
  private record Hop(int[] origins, Parcel lengths, Parcel contents) {}

  Gathering(Mailroom mail, Wire wire, int[][] neighbours) {
    this.mail = mail;
    this.wire = wire;
    int[][] distances = new int[wire.size()][];
    Arrays.setAll(distances, origin -> distancesFrom(origin, neighbours));
    int self = wire.rank();
    for (int round = 1, last = 1 + IntStream.of(distances[self]).max().orElseThrow();
        round <= last;
        round++) {
      List<Hop> hops = new ArrayList<>();
      for (boolean outgoing : List.of(true, false)) {
        for (int peer : neighbours[self]) {
          int[] origins =
              crossing(
                  outgoing ? self : peer, outgoing ? peer : self, round, distances, neighbours);
          if (origins.length > 0) {
            hops.add(new Hop(origins, mail.parcel(peer, outgoing), mail.parcel(peer, outgoing)));
          }
        }
      }
      rounds.add(hops);
    }
  }

  private static int[] distancesFrom(int origin, int[][] neighbours) {
    int[] distances = new int[neighbours.length];
    Arrays.fill(distances, -1);
    distances[origin] = 0;
    for (Deque<Integer> open = new ArrayDeque<>(List.of(origin)); !open.isEmpty(); ) {
      int rank = open.remove();
      for (int next : neighbours[rank]) {
        if (distances[next] < 0) {
          distances[next] = distances[rank] + 1;
          open.add(next);
        }
      }
    }
    return distances;
  }

  /** A rank gets each origin's bytes from the first of its neighbours that is nearer to it. */
  private static int[] crossing(
      int from, int to, int round, int[][] distances, int[][] neighbours) {
    return IntStream.range(0, distances.length)
        .filter(
            origin ->
                distances[origin][to] == round
                    && IntStream.of(neighbours[to])
                            .filter(rank -> distances[origin][rank] < round)
                            .findFirst()
                            .orElseThrow()
                        == from)
        .toArray();
  }

  List<byte[]> of(byte[] mine) {
    byte[][] byRank = new byte[wire.size()][];
    byRank[wire.rank()] = mine.clone();
    long room =
        wire.trustsPeers() ? Long.MAX_VALUE : Runtime.getRuntime().maxMemory() / SHARE_OF_HEAP;
    for (List<Hop> hops : rounds) {
      for (Hop hop : hops) {
        if (hop.lengths.outgoing) {
          send(hop, byRank);
        } else {
          room -= receive(hop, byRank, room);
        }
      }
      hops.forEach(hop -> mail.await(hop.contents));
    }
    return List.of(byRank);
  }

  private void send(Hop hop, byte[][] byRank) {
    hop.lengths.open(LENGTHS, (long) hop.origins.length * Integer.BYTES);
    hop.contents.open(
        CONTENTS, IntStream.of(hop.origins).mapToLong(origin -> byRank[origin].length).sum());
    for (int index = 0, at = 0; index < hop.origins.length; index++) {
      byte[] bytes = byRank[hop.origins[index]];
      hop.lengths.buffer.putInt(Parcel.LABEL + index * Integer.BYTES, bytes.length);
      MemorySegment.copy(MemorySegment.ofArray(bytes), 0, hop.contents.content, at, bytes.length);
      at += bytes.length;
    }
    mail.post(hop.lengths);
    mail.post(hop.contents);
  }

  /** Returns the bytes that came. */
  private long receive(Hop hop, byte[][] byRank, long room) {
    mail.post(hop.lengths.open(LENGTHS, (long) hop.origins.length * Integer.BYTES));
    mail.await(hop.lengths);
    int[] lengths =
        IntStream.range(0, hop.origins.length)
            .map(index -> hop.lengths.buffer.getInt(Parcel.LABEL + index * Integer.BYTES))
            .toArray();
    long total = IntStream.of(lengths).mapToLong(Integer::toUnsignedLong).sum();
    if (total > Math.min(room, Integer.MAX_VALUE)) {
      throw mail.refuse(
          hop.lengths.peer,
          "the absurd length " + total + "; if it really has so much to say, raise -Xmx");
    }
    mail.post(hop.contents.open(CONTENTS, total));
    mail.await(hop.contents);
    for (int index = 0, at = Parcel.LABEL; index < lengths.length; at += lengths[index++]) {
      byRank[hop.origins[index]] = new byte[lengths[index]];
      hop.contents.buffer.get(at, byRank[hop.origins[index]]);
    }
    return total;
  }
}
