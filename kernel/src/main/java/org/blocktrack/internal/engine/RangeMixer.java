package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.simd.Operand;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * Mixes a range of agents in place, one after another. An old row takes a slot as it is overwritten
 * and frees it after its last reader, so a ring needs two slots for any m.
 */
final class RangeMixer {
  private final VectorKernels ops;
  private final Links links;
  private final int first;
  private final int from;
  private final int to;
  private final SharedRows x;
  private final SharedRows y;
  private final int[] slotOf;
  private final int slots;
  private final double[] rowSums;

  /** For each link into the range, its source's rows. */
  private final MemorySegment[] heardX;

  private final MemorySegment[] heardY;

  /** One thread's slots for old z and y, and its operands. */
  record Scratch(
      MemorySegment z,
      MemorySegment y,
      int tile,
      Operand self,
      Operand saved,
      Operand near,
      Operand far) {
    static Scratch of(Resources resources, int slots, int tile) {
      MemorySegment[] halves = resources.space().rows(2, (long) slots * tile);
      return new Scratch(
          halves[0], halves[1], tile, new Operand(), new Operand(), new Operand(), new Operand());
    }
  }

  /** The range is of local agents. */
  RangeMixer(Resources resources, Links links, SharedRows x, SharedRows y, int from, int to) {
    ops = resources.ops();
    this.links = links;
    first = resources.first();
    this.from = from;
    this.to = to;
    this.x = x;
    this.y = y;
    slotOf = new int[to - from];
    slots = assignSlots();
    rowSums = new double[to - from];
    reweigh();
    heardX = x.heardBy(links, from, to);
    heardY = y.heardBy(links, from, to);
  }

  /** After the links' weights have changed. */
  void reweigh() {
    for (int agent = from; agent < to; agent++) {
      rowSums[agent - from] = links.pushRowSum(first + agent);
    }
  }

  private int firstLink(int agent) {
    return links.start()[first + agent];
  }

  private int assignSlots() {
    int[] lastReader = IntStream.range(from, to).toArray();
    for (int agent = from; agent < to; agent++) {
      for (int link = firstLink(agent); link < firstLink(agent + 1); link++) {
        int source = links.source()[link] - first;
        if (source >= from && source < agent) {
          lastReader[source - from] = agent;
        }
      }
    }
    List<List<Integer>> freedAfter =
        Stream.<List<Integer>>generate(ArrayList::new).limit(to - from).toList();
    Deque<Integer> free = new ArrayDeque<>();
    int count = 0;
    for (int agent = from; agent < to; agent++) {
      List<Integer> freed = freedAfter.get(agent - from);
      // One loop reads each value before it writes it, so it can save into a slot that it reads.
      if (firstLink(agent + 1) - firstLink(agent) <= 2) {
        freed.forEach(free::push);
        freed.clear();
      }
      slotOf[agent - from] = free.isEmpty() ? count++ : free.pop();
      freedAfter.get(lastReader[agent - from] - from).add(slotOf[agent - from]);
      freed.forEach(free::push);
    }
    return count;
  }

  int slots() {
    return slots;
  }

  /** The agents outside the range that it hears, numbered in the network. */
  int[] outsiders() {
    return links
        .sourcesInto(first + from, first + to)
        .filter(source -> source < first + from || source >= first + to)
        .distinct()
        .toArray();
  }

  /** Reads copies in place of an outsider's rows, which another thread may be overwriting. */
  void hear(int outsider, MemorySegment xCopy, MemorySegment yCopy) {
    for (int link = 0; link < heardX.length; link++) {
      if (links.source()[firstLink(from) + link] == outsider) {
        heardX[link] = xCopy;
        heardY[link] = yCopy;
      }
    }
  }

  /**
   * Takes the neighbours two at a time. After the first two, the agent's old values are in its
   * slot.
   */
  void mix(int agent, Mixer round, int start, int length, Scratch own) {
    MixingOrder pass = round.pass;
    double step = pass.stepsFirst ? round.step : 0;
    long slot = (long) slotOf[agent - from] * own.tile;
    own.saved.point(own.z, own.y, slot, 0);
    Operand self = own.self.point(x.row(agent), y.row(agent), start, step);
    int end = firstLink(agent + 1);
    int link = firstLink(agent);
    Operand near = link < end ? neighbour(own.near, agent, link, round, start, own) : self;
    Operand far = link + 1 < end ? neighbour(own.far, agent, link + 1, round, start, own) : self;
    ops.mix(
        self,
        own.saved,
        near,
        far,
        pass.mixesY && round.shares == null ? rowSums[agent - from] : 1,
        length);
    for (link += 2; link < end; link += 2) {
      near = neighbour(own.near, agent, link, round, start, own);
      far = link + 1 < end ? neighbour(own.far, agent, link + 1, round, start, own) : own.saved;
      ops.mixMore(self, own.saved, near, far, length);
    }
    if (pass.mixesX && !pass.stepsFirst) {
      ops.combine(x.row(agent), start, 1, x.row(agent), start, -round.step, own.y, slot, length);
    }
  }

  private Operand neighbour(
      Operand operand, int agent, int link, Mixer round, int start, Scratch own) {
    MixingOrder pass = round.pass;
    int source = links.source()[link] - first;
    if (source >= from && source < agent) {
      operand.point(own.z, own.y, (long) slotOf[source - from] * own.tile, 0);
    } else {
      operand.point(
          heardX[link - firstLink(from)],
          heardY[link - firstLink(from)],
          start,
          pass.stepsFirst ? round.step : 0);
    }
    double[] shares = round.shares;
    return shares == null
        ? operand.weigh(pass.mixesX ? links.pull()[link] : 0, pass.mixesY ? links.push()[link] : 0)
        : operand.weigh(shares[link], shares[link]);
  }
}
