package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.FileSignature;
import org.blocktrack.cli.data.input.Input;
import org.jspecify.annotations.Nullable;

/** An IDX or npy array of features, with the labels from another file. */
record ArraySource(Input input, ArrayHeader header, @Nullable LabelFile labels)
    implements RowSource {
  @Override
  public RowReader open() {
    return new Reader(new ArrayRows(input, header), labels == null ? null : labels.open());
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
  public double defaultScale() {
    return header.kind() == FileSignature.IDX && header.type() == ElementType.U1 ? 1 / 255.0 : 1;
  }

  private final class Reader implements RowReader {
    private final ArrayRows rows;
    private final LabelFile.@Nullable Pass labelPass;

    Reader(ArrayRows rows, LabelFile.@Nullable Pass labelPass) {
      this.rows = rows;
      this.labelPass = labelPass;
    }

    @Override
    public boolean next(Row row) throws BadRowException {
      if (!rows.next(row)) {
        return false;
      }
      row.label = labelPass == null ? Label.NONE : labelPass.next();
      for (int k = 0; header.type().floating && k < row.size; k++) {
        if (!Double.isFinite(row.values[k])) {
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
      if (labelPass != null) {
        labelPass.close();
      }
    }
  }
}
