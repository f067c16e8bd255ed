package org.blocktrack.internal.compression;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import org.apache.commons.rng.UniformRandomProvider;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;

/**
 * Keeps k entries: the largest in size, of equals the first, or else random ones. A packet is their
 * values, then their indices in as few whole bytes as n needs, low bytes first.
 */
final class Sparsifier extends Codec {
  private final int kept;
  private final boolean largest;
  private final int indexBytes;
  private final int[] indices;

  /** All false between calls. */
  private final boolean[] drawn;

  Sparsifier(Workspace space, int features, int kept, boolean largest) {
    super(space, features);
    this.kept = kept;
    this.largest = largest;
    indexBytes = Math.ceilDiv(Integer.SIZE - Integer.numberOfLeadingZeros(n - 1), Byte.SIZE);
    indices = new int[largest ? n : kept];
    drawn = new boolean[largest ? 0 : n];
  }

  @Override
  public long packetBytes() {
    return (long) kept * (element.bytes() + indexBytes);
  }

  @Override
  void addChange(
      MemorySegment estimate, MemorySegment packet, boolean travels, UniformRandomProvider random) {
    if (largest) {
      chooseLargest();
    } else {
      draw(random);
    }
    long at = (long) kept * element.bytes();
    for (int entry = 0, one = Stride.of(1); entry < kept; entry += one) {
      double value = element.get(change, indices[entry]);
      add(estimate, indices[entry], value);
      if (travels) {
        element.set(packet, entry, value);
        for (int place = 0; place < indexBytes; place += Stride.of(1)) {
          NativeMemory.NATIVE
              .cast(packet)
              .set(ValueLayout.JAVA_BYTE, at++, (byte) (indices[entry] >>> (place * Byte.SIZE)));
        }
      }
    }
  }

  @Override
  public void decode(MemorySegment packet, MemorySegment estimate) {
    long at = (long) kept * element.bytes();
    for (int entry = 0, one = Stride.of(1); entry < kept; entry += one) {
      int index = 0;
      for (int place = 0; place < indexBytes; place += Stride.of(1)) {
        index |= (int) Element.UNSIGNED_BYTE.get(packet, at++) << (place * Byte.SIZE);
      }
      add(estimate, index, element.get(packet, entry));
    }
  }

  private void add(MemorySegment estimate, int index, double value) {
    element.set(estimate, index, element.get(estimate, index) + value);
  }

  /** Floyd's algorithm, in which every set of k is as likely as any other. */
  private void draw(UniformRandomProvider random) {
    for (int entry = 0; entry < kept; entry++) {
      int last = n - kept + entry;
      int index = random.nextInt(last + 1);
      indices[entry] = drawn[index] ? last : index;
      drawn[indices[entry]] = true;
    }
    for (int index : indices) {
      drawn[index] = false;
    }
  }

  /**
   * At least k entries are as large as the kth largest of some groups' largest, and seldom many
   * more. A NaN passes for any size, so that there are always k.
   */
  private void chooseLargest() {
    double bound = Selection.kthLargest(element, sizes, largestOfGroups(2 * kept), kept);
    int candidates = 0;
    for (int j = 0, one = Stride.of(1); j < n; j += one) {
      double size = Math.abs(element.get(change, j));
      if (!(size < bound)) {
        element.set(sizes, candidates, size);
        indices[candidates++] = j;
      }
    }
    double least = Selection.kthLargest(element, sizes, candidates, kept);
    int equals = kept;
    for (int entry = 0, one = Stride.of(1); entry < kept; entry += one) {
      equals -= element.get(sizes, entry) > least ? 1 : 0;
    }
    for (int candidate = 0, count = 0, one = Stride.of(1);
        count < kept && candidate < candidates;
        candidate += one) {
      double size = Math.abs(element.get(change, indices[candidate]));
      if (size > least || (!(size < least) && equals-- > 0)) {
        indices[count++] = indices[candidate];
      }
    }
  }
}
