package org.blocktrack.internal.exchange;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.internal.memory.Element;

/** All that the update code knows of other processes. */
public interface Exchange {

  int rank();

  int size();

  /** Prepares a repeated transfer. Between two ranks, rows pair up in the order listed. */
  Transfer connect(List<Message> sends, List<Message> receives, Element element);

  /** Replaces the first {@code count} doubles by their sums over the ranks. Collective. */
  void sum(MemorySegment doubles, long count);

  /** Every rank's bytes, in rank order. Collective. */
  List<byte[]> allGather(byte[] mine);

  /** Every rank's number, in rank order. Collective. */
  default double[] allGather(double mine) {
    return allGather(ByteBuffer.allocate(Double.BYTES).putDouble(mine).array()).stream()
        .mapToDouble(bytes -> ByteBuffer.wrap(bytes).getDouble())
        .toArray();
  }

  /** Every rank's text, in rank order. Collective. */
  default List<String> allGather(String mine) {
    return allGather(mine.getBytes(StandardCharsets.UTF_8)).stream()
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
        .toList();
  }

  default double sum(double mine) {
    return Arrays.stream(allGather(mine)).sum();
  }

  /**
   * The sums of a few numbers, each as {@link #sum(double)} gives it, in one exchange. Collective.
   */
  default double[] sumEach(double... mine) {
    List<double[]> all = gatherEach(mine);
    return IntStream.range(0, mine.length)
        .mapToDouble(k -> all.stream().mapToDouble(part -> part[k]).sum())
        .toArray();
  }

  /** Every rank's numbers, of which each has as many, in rank order. Collective. */
  default List<double[]> gatherEach(double... mine) {
    ByteBuffer bytes = ByteBuffer.allocate(mine.length * Double.BYTES);
    bytes.asDoubleBuffer().put(mine);
    return allGather(bytes.array()).stream()
        .map(ByteBuffer::wrap)
        .map(
            part ->
                IntStream.range(0, mine.length)
                    .mapToDouble(k -> part.getDouble(k * Double.BYTES))
                    .toArray())
        .toList();
  }

  /** Those sums if every rank had these numbers. It sends nothing. */
  default double[] ifAllAlike(double[] mine) {
    return Arrays.stream(mine).map(number -> number * size()).toArray();
  }

  /** The sums over the ranks, element by element. Collective. */
  default double[] sum(double[] mine) {
    try (Arena arena = Arena.ofShared()) {
      MemorySegment sums = arena.allocateFrom(ValueLayout.JAVA_DOUBLE, mine);
      sum(sums, mine.length);
      return sums.toArray(ValueLayout.JAVA_DOUBLE);
    }
  }

  /**
   * The sums of an array from each of this process's agents and the other ranks', with the same
   * bits on any number of ranks. Collective.
   */
  default double[] sumOverAgents(double[][] own, int agents) {
    int length = own[0].length;
    double[] placed = new double[Math.multiplyExact(agents, length)];
    for (int local = 0, first = firstAgent(rank(), agents); local < own.length; local++) {
      System.arraycopy(own[local], 0, placed, (first + local) * length, length);
    }
    double[] all = size() == 1 ? placed : sum(placed);
    double[] sums = new double[length];
    Arrays.setAll(
        sums, j -> IntStream.range(0, agents).mapToDouble(agent -> all[agent * length + j]).sum());
    return sums;
  }

  default double max(double mine) {
    return Arrays.stream(allGather(mine)).max().orElseThrow();
  }

  /** Whether it holds on any rank. Collective. */
  default boolean any(boolean here) {
    return max(here ? 1 : 0) > 0;
  }

  default boolean all(boolean here) {
    return !any(!here);
  }

  /** The text of the first rank that has one. Collective. */
  default Optional<String> firstOfAny(Optional<String> mine) {
    return allGather(mine.orElse("")).stream().filter(text -> !text.isEmpty()).findFirst();
  }

  /** The first agent of a rank; for {@code size()}, the number of agents. */
  default int firstAgent(int ofRank, int agents) {
    return (int) ((long) ofRank * agents / size());
  }

  /** How many of them this rank holds. */
  default int localAgents(int agents) {
    return firstAgent(rank() + 1, agents) - firstAgent(rank(), agents);
  }

  default int rankOf(int agent, int agents) {
    return rankOf(agent, agents, size());
  }

  static int rankOf(int agent, int agents, int ranks) {
    return (int) (((agent + 1L) * ranks - 1) / agents);
  }

  /** Whether a peer has been lost, so that nothing under way will end. */
  default boolean isBroken() {
    return false;
  }

  /** Sent rows must not be written, nor received ones read, between start and await. */
  interface Transfer {
    void start();

    /** Returns at once if nothing is under way. */
    void await();
  }
}
