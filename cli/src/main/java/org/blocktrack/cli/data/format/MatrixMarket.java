package org.blocktrack.cli.data.format;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;

/** A square real matrix in the Matrix Market format, as coordinates or as an array. */
public final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%?matrixmarket\\s+matrix\\s+(coordinate|array)\\s+(real|double|integer|unsigned-integer|pattern)"
              + "\\s+(general|symmetric)\\s*");
  private static final byte[] COMMENT = {'%'};

  /** Takes a matrix. Rows and columns count from 0. */
  public interface Entries {
    /** Called first. Of a symmetric matrix only one of each two mirrored entries follows. */
    void start(int size, boolean symmetric);

    void add(int row, int column, double value);
  }

  private final LineReader lines;
  private final FieldSplitter fields;
  private final Input input;

  private MatrixMarket(LineReader lines, Input input) {
    this.lines = lines;
    this.input = input;
    fields = new FieldSplitter(lines, Delimiter.SPACE);
  }

  public static void read(TextFile file, Entries entries) {
    try (LineReader lines = file.lines()) {
      new MatrixMarket(lines, file.input()).read(entries);
    }
  }

  private void read(Entries entries) {
    lines.next();
    Matcher banner = BANNER.matcher(lines.latin1().toLowerCase(Locale.ROOT));
    if (!banner.matches()) {
      throw lines.refuse(
          "this is not the banner of a real Matrix Market matrix that is general or symmetric; save"
              + " it as one");
    }
    boolean coordinates = banner.group(1).equals("coordinate");
    boolean valued = !coordinates || !banner.group(2).equals("pattern");
    boolean symmetric = banner.group(3).equals("symmetric");
    nextLine(coordinates ? 3 : 2);
    int size = (int) whole(0, 1, Limits.NODES, "a size");
    if (fields.number(1, NumberStyle.PLAIN) != size) {
      throw lines.refuse(
          "the matrix is not square; give one with a row and a column for each node");
    }
    entries.start(size, symmetric);
    if (coordinates) {
      for (long left = whole(2, 0, Limits.UNPACKED_BYTES, "a count"); left > 0; left--) {
        nextLine(valued ? 3 : 2);
        int row = (int) whole(0, 1, size, "a row");
        entries.add(row - 1, (int) whole(1, 1, size, "a column") - 1, valued ? value(2) : 1);
      }
    }
    for (int column = 0; !coordinates && column < size; column++) {
      for (int row = symmetric ? column : 0; row < size; row++) {
        nextLine(1);
        entries.add(row, column, value(0));
      }
    }
    if (hasLine()) {
      throw lines.refuse("there are more entries than the header says; save the matrix again");
    }
  }

  private boolean hasLine() {
    while (lines.next()) {
      if (!lines.startsWith(COMMENT)) {
        return true;
      }
    }
    return false;
  }

  private void nextLine(int count) {
    if (!hasLine()) {
      throw input.refuse("the matrix is truncated; copy or download it again");
    }
    fields.splitOrRefuse();
    if (fields.count() != count) {
      throw lines.refuse(
          "it has %s and needs %s; save the matrix again"
              .formatted(MessageText.count(fields.count(), "field"), count));
    }
  }

  private long whole(int field, long least, long most, String what) {
    double value = fields.number(field, NumberStyle.PLAIN);
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw lines.refuse(
          "%s is not %s from %s to %s; correct it"
              .formatted(
                  MessageText.quote(fields.text(field)), what, least, MessageText.number(most)));
    }
    return (long) value;
  }

  private double value(int field) {
    double value = fields.number(field, NumberStyle.PLAIN);
    if (Double.isNaN(value)) {
      throw lines.refuse(
          String.valueOf(
              NonNumericCells.notANumber("the entry", fields.text(field), "").getMessage()));
    }
    return value;
  }
}
