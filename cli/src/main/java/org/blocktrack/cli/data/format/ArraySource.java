package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.FileSignature;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;

/** An IDX or npy array of features. */
record ArraySource(Input input, ArrayHeader header, MissingValues missing) implements RowSource {
  @Override
  public RowReader open() {
    return new Reader(new ArrayRows(input, header));
  }

  @Override
  public String name() {
    return input.name();
  }

  @Override
  public String format() {
    return input.describe(header.kind() == FileSignature.IDX ? "IDX" : "npy");
  }

  @Override
  public long declaredRows() {
    return header.rows();
  }

  @Override
  public int declaredWidth() {
    return header.width();
  }

  @Override
  public double defaultScale() {
    return header.kind() == FileSignature.IDX && header.type() == ElementType.U1 ? 1 / 255.0 : 1;
  }

  private final class Reader implements RowReader {
    private final ArrayRows rows;

    Reader(ArrayRows rows) {
      this.rows = rows;
    }

    @Override
    public boolean next(Row row) throws BadRowException {
      if (!rows.next(row)) {
        return false;
      }
      row.label = Label.NONE;
      boolean mayLack = header.type().floating || missing.marks() != null;
      for (int k = 0; mayLack && k < row.size; k++) {
        if (!missing.isPlain(row.values[k])) {
          row.values[k] = missing.lacking("column " + (k + 1), 0, "" + row.values[k]);
        } else if (Double.isInfinite(row.values[k])) {
          throw NonNumericCells.notANumber("column " + (k + 1), "" + row.values[k], "");
        }
      }
      return true;
    }

    @Override
    public String place() {
      return name() + ", row " + rows.rowsRead();
    }

    @Override
    public void close() {
      rows.close();
    }
  }
}
