package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.blocktrack.model.internal.rows.Row;

/** Copies of a small source's rows, which spare a second pass the unpacking and the parsing. */
final class KeptRows {
  private static final long MOST_BYTES = 32 << 20;
  private static final int BYTES_A_ROW = 128;
  private static final int BYTES_A_TEXT = 64;

  private final List<Row> rows = new ArrayList<>();
  private final boolean sparse;
  private long room = Math.min(MOST_BYTES, Runtime.getRuntime().maxMemory() / 16);

  KeptRows(boolean sparse) {
    this.sparse = sparse;
  }

  /** Gives up once the rows so far, or as many like this one as are expected, are too large. */
  void add(Row row, long expected) {
    long bytes =
        BYTES_A_ROW
            + (long) BYTES_A_TEXT * row.categories.length
            + (long) row.size * (Double.BYTES + (sparse ? Integer.BYTES : 0));
    room = (double) bytes * (expected - rows.size()) > room ? -1 : room - bytes;
    if (room < 0) {
      rows.clear();
    } else {
      rows.add(new Row(row.size, sparse).copyFrom(row, sparse));
    }
  }

  boolean hasAll(int count) {
    return count > 0 && rows.size() == count;
  }

  /** Returns the number of rows. */
  int replay(IntPredicate wanted, Consumer<Row> visitor) {
    int count = rows.size();
    var row = new Row();
    for (int index = 0; index < count; index++) {
      if (wanted.test(index)) {
        visitor.accept(row.copyFrom(rows.get(index), sparse));
      }
    }
    return count;
  }
}
