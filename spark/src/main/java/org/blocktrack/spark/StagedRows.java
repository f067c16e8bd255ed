package org.blocktrack.spark;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.TreeMap;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.rows.Row;
import scala.Tuple2;

/**
 * A task's blocks off the heap, and their counts, until all tasks have agreed on the scaling. They
 * are kept in the order of their keys, so that a retry gives the same bits.
 */
final class StagedRows implements AutoCloseable {
  static final String MEND =
      "give the executors more spark.executor.memoryOverhead, or use more of them";

  private static final long CHECKED_BYTES = 64 << 20;

  long rows;
  long entries;
  double weight;
  double squaredWeights;
  boolean weighted;
  int widest = 1;
  int fewestFeatures = Integer.MAX_VALUE;
  int mostFeatures;

  /** Empty for a regression. */
  double[] weightOfClass = {};

  private final Arena arena = Arena.ofConfined();
  private final Map<Long, MemorySegment> blocks = new TreeMap<>();

  void load(Iterator<Tuple2<Long, byte[]>> arriving, boolean classes) {
    for (long unchecked = 0; arriving.hasNext(); ) {
      Tuple2<Long, byte[]> block = arriving.next();
      unchecked += block._2().length;
      if (unchecked >= CHECKED_BYTES) {
        MemoryCheck.require(2.0 * (double) unchecked, "a task's next rows need", MEND);
        unchecked = 0;
      }
      blocks.put(block._1(), arena.allocateFrom(JAVA_BYTE, block._2()));
    }
    forEach(
        (row, label, features) -> {
          rows++;
          entries += row.size;
          weight += row.weight;
          squaredWeights += row.weight * row.weight;
          weighted |= row.weight != 1;
          fewestFeatures = Math.min(fewestFeatures, features);
          mostFeatures = Math.max(mostFeatures, features);
          if (classes) {
            weightOfClass =
                label < weightOfClass.length
                    ? weightOfClass
                    : Arrays.copyOf(weightOfClass, (int) label + 1);
            weightOfClass[(int) label] += row.weight;
          }
        });
  }

  void forEach(Packer.Visitor visitor) {
    var row = new Row();
    for (MemorySegment block : blocks.values()) {
      widest = Math.max(widest, Packer.unpack(block.toArray(JAVA_BYTE), row, visitor));
    }
  }

  @Override
  public void close() {
    if (arena.scope().isAlive()) {
      arena.close();
    }
  }
}
