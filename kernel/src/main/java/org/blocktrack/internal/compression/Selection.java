package org.blocktrack.internal.compression;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** Hoare's selection, in place and with no allocation. */
final class Selection {
  private Selection() {}

  /** Leaves the k largest of the first values before the others. It ends whatever is NaN. */
  static double kthLargest(Element element, MemorySegment values, int count, int k) {
    int one = Stride.of(1);
    for (int low = 0, high = count - 1; low < high; ) {
      double pivot = element.get(values, (low + high) >>> 1);
      int left = low;
      int right = high;
      while (left <= right) {
        while (element.get(values, left) > pivot) {
          left += one;
        }
        while (element.get(values, right) < pivot) {
          right -= one;
        }
        if (left <= right) {
          double moved = element.get(values, left);
          element.set(values, left++, element.get(values, right));
          element.set(values, right--, moved);
        }
      }
      low = right < k - 1 ? left : low;
      high = k - 1 < left ? right : high;
    }
    return element.get(values, k - 1);
  }
}
