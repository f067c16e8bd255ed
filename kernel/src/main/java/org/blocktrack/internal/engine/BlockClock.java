package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.memory.Archive;

/**
 * When each block was last brought up to date, and the sum of the steps since. The running sum is
 * kept in two doubles, so that a difference of late sums loses nothing to cancellation.
 */
final class BlockClock {
  private final long[] updatedAt;
  private final double[] sumHighAt;
  private final double[] sumLowAt;
  private long now;
  private double sumHigh;
  private double sumLow;

  BlockClock(int blocks) {
    updatedAt = new long[blocks];
    sumHighAt = new double[blocks];
    sumLowAt = new double[blocks];
  }

  void tick(double step) {
    double sum = sumHigh + step;
    double taken = sum - sumHigh;
    sumLow += (sumHigh - (sum - taken)) + (step - taken);
    sumHigh = sum;
    now++;
  }

  long age(int block) {
    return now - updatedAt[block];
  }

  double stepsSince(int block) {
    return (sumHigh - sumHighAt[block]) + (sumLow - sumLowAt[block]);
  }

  void mark(int block) {
    updatedAt[block] = now;
    sumHighAt[block] = sumHigh;
    sumLowAt[block] = sumLow;
  }

  void persist(Archive archive) {
    now = archive.value(now);
    sumHigh = archive.value(sumHigh);
    sumLow = archive.value(sumLow);
    archive.segment(MemorySegment.ofArray(updatedAt));
    archive.segment(MemorySegment.ofArray(sumHighAt));
    archive.segment(MemorySegment.ofArray(sumLowAt));
  }
}
