package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A partition of the coordinates into consecutive blocks. */
public final class Blocks {
  private final int[] starts;
  private final int longest;
  private final double perCoordinate;

  public Blocks(int[] sizes) {
    starts = new int[sizes.length + 1];
    for (int block = 0; block < sizes.length; block++) {
      starts[block + 1] = starts[block] + sizes[block];
    }
    longest = Arrays.stream(sizes).max().orElseThrow();
    perCoordinate = (double) sizes.length / starts[sizes.length];
  }

  /** Block l is [⌊l n / b⌋, ⌊(l + 1) n / b⌋). */
  public static Blocks even(int features, int count) {
    return new Blocks(
        IntStream.range(0, count)
            .map(l -> (int) ((l + 1L) * features / count - (long) l * features / count))
            .toArray());
  }

  /** Blocks of about equal weight. Each has at least one coordinate. */
  public static Blocks balanced(int features, int count, IntToDoubleFunction weight) {
    double left = IntStream.range(0, features).mapToDouble(weight).sum();
    if (!(left > 0 && Double.isFinite(left))) {
      return even(features, count);
    }
    int[] sizes = new int[count];
    int next = 0;
    for (int block = 0; block < count; block++) {
      int later = count - 1 - block;
      double share = left / (later + 1);
      do {
        double taken = weight.applyAsDouble(next++);
        share -= taken;
        left -= taken;
        sizes[block]++;
      } while (next < features - later && (later == 0 || share > weight.applyAsDouble(next) / 2));
    }
    return new Blocks(sizes);
  }

  public int count() {
    return starts.length - 1;
  }

  public int from(int block) {
    return starts[block];
  }

  public int length(int block) {
    return starts[block + 1] - starts[block];
  }

  public int longest() {
    return longest;
  }

  public int containing(int coordinate) {
    int guess = (int) ((coordinate + 0.999) * perCoordinate);
    if (guess < count() && starts[guess] <= coordinate && coordinate < starts[guess + 1]) {
      return guess;
    }
    int found = Arrays.binarySearch(starts, coordinate);
    return found >= 0 ? found : -found - 2;
  }

  public MemorySegment boundaries() {
    return MemorySegment.ofArray(starts).asReadOnly();
  }
}
