package org.blocktrack.internal.compression;

import java.lang.foreign.MemorySegment;
import org.apache.commons.rng.UniformRandomProvider;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * Writes a compressed change into a packet, and reads it back. The sender and every receiver add
 * the same bits to their estimates. One thread at a time may use it.
 */
public abstract sealed class Codec permits Quantizer, Sparsifier {
  final Element element;
  final VectorKernels ops;
  final int n;
  final MemorySegment change;
  final MemorySegment sizes;

  Codec(Workspace space, int features) {
    element = space.element();
    ops = Kernels.vectors(element);
    n = features;
    change = space.row(n);
    sizes = space.row(n);
  }

  public abstract long packetBytes();

  /**
   * estimate += Q(row − estimate).
   *
   * @param travels if not, the packet may be left unwritten
   */
  public final void encode(
      MemorySegment row,
      MemorySegment estimate,
      MemorySegment packet,
      boolean travels,
      UniformRandomProvider random) {
    ops.combine(change, 1, row, -1, estimate, n);
    addChange(estimate, packet, travels, random);
  }

  abstract void addChange(
      MemorySegment estimate, MemorySegment packet, boolean travels, UniformRandomProvider random);

  /** Adds to another process's copy of the estimate what {@link #encode} added to its own. */
  public abstract void decode(MemorySegment packet, MemorySegment estimate);

  /**
   * Splits the change into at least so many groups, or into single entries, and leaves the largest
   * size of each at the start of {@link #sizes}. Returns how many there are.
   */
  final int largestOfGroups(int least) {
    MemorySegment from = change;
    int length = n;
    if (length / 2 < least) {
      ops.larger(sizes, change, 0, n);
    }
    for (; length / 2 >= least; length -= length / 2, from = sizes) {
      int pairs = length / 2;
      ops.larger(sizes, from, length - pairs, pairs);
      if (length % 2 == 1) {
        element.set(sizes, pairs, Math.abs(element.get(from, pairs)));
      }
    }
    return length;
  }
}
