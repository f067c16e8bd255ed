package org.blocktrack.model.internal.rows;

import org.blocktrack.model.internal.text.MessageText;

/**
 * The column that is added to each row's margin.
 *
 * @param column from 0, or −1 for none
 * @param exposure whether its logarithm is added
 */
public record Offset(int column, boolean exposure) {
  public static final Offset NONE = new Offset(-1, false);

  public boolean exists() {
    return column >= 0;
  }

  public Offset at(int other) {
    return other < 0 ? NONE : new Offset(other, exposure);
  }

  public String role() {
    return exposure ? "exposure" : "offset";
  }

  /** What a cell adds to the margin, which is not finite if the cell will not do. */
  public double of(double cell) {
    return exposure ? StrictMath.log(cell) : cell;
  }

  public String mend() {
    return exposure ? "give a number above 0" : "give a finite number";
  }

  /** The same for a file's cell, whose number is NaN if it has none. */
  public double of(String text, double number, Columns columns, MissingValues missing)
      throws BadRowException {
    if (missing.isPlain(number) && Double.isFinite(of(number))) {
      return of(number);
    }
    String what = "the " + role() + " in " + columns.describe(column);
    throw new BadRowException(
        missing.isMissing(text, number)
            ? NonNumericCells.missing(what, text)
            : what + " is " + MessageText.quote(text) + "; " + mend());
  }
}
