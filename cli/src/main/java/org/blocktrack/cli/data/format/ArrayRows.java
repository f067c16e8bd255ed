package org.blocktrack.cli.data.format;

import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.ByteBuffer;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.BadInputException;

/** One pass over the rows of an IDX or npy array, held to the length that its header gives. */
final class ArrayRows implements AutoCloseable {
  private final Input input;
  private final ArrayHeader header;
  private final int width;
  private final ByteBuffer buffer;

  @SuppressWarnings("MustBeClosedChecker") // Closed with this.
  private final Arena arena = Arena.ofConfined();

  private InputStream stream = InputStream.nullInputStream();
  private MemorySegment mapped = MemorySegment.NULL;
  private int[] storedColumns = {};
  private int rowsRead;

  ArrayRows(Input input, ArrayHeader header) {
    this.input = input;
    this.header = header;
    width = header.width();
    buffer = ByteBuffer.allocate(width * header.type().bytes).order(header.order());
  }

  /** Reads the next row's values, or returns false at the end. */
  boolean next(Row row) {
    if (rowsRead == header.rows()) {
      return false;
    }
    try {
      if (header.fortran()) {
        gather();
      } else {
        readInOrder();
      }
    } catch (IOException e) {
      throw input.failure(e);
    }
    rowsRead++;
    row.resize(width);
    header.type().decode(buffer, row.values, width);
    return true;
  }

  private void readInOrder() throws IOException {
    if (rowsRead == 0) {
      stream = input.open();
      stream.skipNBytes(header.length());
    }
    if (stream.readNBytes(buffer.array(), 0, buffer.capacity()) < buffer.capacity()) {
      throw wrongLength("is truncated in row " + (rowsRead + 1));
    }
    // Reading on to the end also checks the checksum of a compressed file.
    if (rowsRead == header.rows() - 1 && stream.read() >= 0) {
      throw wrongLength("goes on after the last row");
    }
  }

  private void gather() throws IOException {
    int bytes = header.type().bytes;
    if (rowsRead == 0) {
      mapped = input.map(arena).asSlice(header.length());
      long excess = mapped.byteSize() - (long) header.rows() * buffer.capacity();
      if (excess != 0) {
        throw wrongLength(excess < 0 ? "is truncated" : "goes on after the last row");
      }
      storedColumns = IntStream.range(0, width).map(header::storedColumn).toArray();
    }
    MemorySegment row = MemorySegment.ofArray(buffer.array());
    for (int k = 0; k < width; k++) {
      long element = (long) storedColumns[k] * header.rows() + rowsRead;
      MemorySegment.copy(mapped, element * bytes, row, (long) k * bytes, bytes);
    }
  }

  private BadInputException wrongLength(String problem) {
    return input.refuse(
        "its header says %s, but the file %s; copy or download it again"
            .formatted(header.describeShape(), problem));
  }

  int rowsRead() {
    return rowsRead;
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(stream);
    arena.close();
  }
}
