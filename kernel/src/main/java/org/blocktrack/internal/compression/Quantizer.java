package org.blocktrack.internal.compression;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.apache.commons.rng.UniformRandomProvider;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;

/**
 * Rounds each entry to a whole number of units, where the largest entry has the most that its bits
 * allow. A packet is the unit as a double, then each number plus that most, low bits first.
 */
final class Quantizer extends Codec {
  /** Fewer than the widest vector's lanes are folded faster by a plain loop. */
  private static final int FEWEST_GROUPS = 16;

  private final int bits;
  private final int levels;

  Quantizer(Workspace space, int features, int bits) {
    super(space, features);
    this.bits = bits;
    levels = levels(bits);
  }

  static int levels(int bits) {
    return (1 << (bits - 1)) - 1;
  }

  @Override
  public long packetBytes() {
    return Double.BYTES + Math.ceilDiv((long) n * bits, Byte.SIZE);
  }

  @Override
  void addChange(
      MemorySegment estimate, MemorySegment packet, boolean travels, UniformRandomProvider random) {
    double largest = 0;
    for (int group = 0, groups = largestOfGroups(FEWEST_GROUPS), one = Stride.of(1);
        group < groups;
        group += one) {
      largest = Math.max(largest, element.get(sizes, group));
    }
    double unit = largest / levels;
    // The inverse of a smaller unit would overflow.
    boolean nothing = unit < (element == Element.FLOAT ? Float.MIN_NORMAL : Double.MIN_NORMAL);
    ops.round(change, nothing ? 0 : levels / largest, n);
    add(unit, estimate);
    if (travels) {
      pack(unit, packet);
    }
  }

  private void add(double unit, MemorySegment estimate) {
    ops.combine(estimate, 1, estimate, unit, change, n);
  }

  private void pack(double unit, MemorySegment packet) {
    Element.DOUBLE.set(packet, 0, unit);
    long at = Double.BYTES;
    int held = 0;
    int count = 0;
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      held |= ((int) element.get(change, j) + levels) << count;
      for (count += bits;
          count >= Byte.SIZE || (j == n - 1 && count > 0);
          count -= Stride.of(Byte.SIZE)) {
        NativeMemory.NATIVE.cast(packet).set(ValueLayout.JAVA_BYTE, at++, (byte) held);
        held >>>= Byte.SIZE;
      }
    }
  }

  @Override
  public void decode(MemorySegment packet, MemorySegment estimate) {
    long at = Double.BYTES;
    int held = 0;
    int count = 0;
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      for (; count < bits; count += Stride.of(Byte.SIZE)) {
        held |= (int) Element.UNSIGNED_BYTE.get(packet, at++) << count;
      }
      element.set(change, j, (held & ((1 << bits) - 1)) - levels);
      held >>>= bits;
      count -= bits;
    }
    add(Element.DOUBLE.get(packet, 0), estimate);
  }
}
