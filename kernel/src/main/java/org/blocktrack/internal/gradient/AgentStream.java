package org.blocktrack.internal.gradient;

import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** An agent's generator, which can draw a whole batch with its state in registers. */
final class AgentStream extends XoShiRo256PlusPlus {
  private static final long HALF = 0xffffffffL;

  /** Goes on from where the other is. */
  AgentStream(XoShiRo256PlusPlus other) {
    super(0, 0, 0, 0);
    restoreState(other.saveState());
  }

  /** Each draw gives two positions in [first, first + size). An odd last one uses half a draw. */
  void fill(int[] positions, int first, int size) {
    for (int slot = fillPairs(positions, 0, first, size);
        slot < positions.length;
        slot = fillPairs(positions, slot + 2, first, size)) {
      long bits = nextLong();
      // Drawn even if it is dropped, so that a seed keeps its rows.
      int second = below(size, bits & HALF);
      positions[slot] = first + below(size, bits >>> 32);
      if (slot + 1 < positions.length) {
        positions[slot + 1] = first + second;
      }
    }
  }

  /**
   * The generator's own step, written out. It stops before a draw that might have to be redrawn,
   * and returns the slot that it has reached.
   */
  private int fillPairs(int[] positions, int from, int first, int size) {
    long s0 = state0;
    long s1 = state1;
    long s2 = state2;
    long s3 = state3;
    int slot = from;
    for (; slot < positions.length - 1; slot += 2) {
      long bits = Long.rotateLeft(s0 + s3, 23) + s0;
      long high = (bits >>> 32) * size;
      long low = (bits & HALF) * size;
      if (((high & HALF) - size | (low & HALF) - size) < 0) {
        break;
      }
      positions[slot] = first + (int) (high >>> 32);
      positions[slot + 1] = first + (int) (low >>> 32);
      long shifted = s1 << 17;
      s2 ^= s0;
      s3 ^= s1;
      s1 ^= s2;
      s0 ^= s3;
      s2 ^= shifted;
      s3 = Long.rotateLeft(s3, 45);
    }
    state0 = s0;
    state1 = s1;
    state2 = s2;
    state3 = s3;
    return slot;
  }

  /** Lemire's multiply and shift, on half a draw; the few halves that would bias it are redrawn. */
  private int below(int bound, long half) {
    long product = half * bound;
    return (product & HALF) < (1L << 32) % bound ? nextInt(bound) : (int) (product >>> 32);
  }
}
