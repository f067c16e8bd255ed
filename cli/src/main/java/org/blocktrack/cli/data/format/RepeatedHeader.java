package org.blocktrack.cli.data.format;

import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.ColumnIndex;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/** Files that were joined repeat their headers, and need not agree on the columns. */
final class RepeatedHeader {
  private final List<String> names;
  private final List<String> folded;
  private final boolean ofNumbers;
  private final ReadLog log;
  private boolean warned;

  RepeatedHeader(List<String> names, ReadLog log) {
    this.names = names;
    this.log = log;
    folded = folded(names.stream());
    ofNumbers = !names.isEmpty() && names.stream().allMatch(NumberStyle::isNumber);
  }

  private static List<String> folded(Stream<String> cells) {
    return cells
        .map(cell -> ColumnIndex.fold(cell.replace("\ufeff", "")))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  /** For a line that has failed as a row. */
  void checkBadRow(FieldSplitter fields, LineReader lines) throws BadRowException {
    List<String> cells = folded(fields.texts().stream());
    boolean onlyWords =
        cells.size() == folded.size()
            && cells.stream()
                .noneMatch(cell -> NonNumericCells.isValue(cell) || NonNumericCells.isGap(cell));
    check(cells, onlyWords ? 1 : 2, lines);
  }

  /**
   * For a line that reads as a row. A header does too, if it or the table has only one kind of
   * cell.
   */
  void checkRow(FieldSplitter fields, LineReader lines, boolean onlyTexts) throws BadRowException {
    if (onlyTexts && names.contains(fields.text(fields.filledCount() - 1))) {
      check(folded(fields.texts().stream()), 2, lines);
    }
    if (ofNumbers
        && !warned
        && fields.text(0).equals(names.getFirst())
        && fields.texts().equals(names)) {
      log.warn(
          lines.place()
              + " is the same as the header, and was read as a row; remove it if it is none");
      warned = true;
    }
  }

  /** NumPy writes its header as a comment. */
  void checkComment(LineReader lines) {
    List<String> words = words(lines.text(lines.start() + 1, lines.end()));
    List<String> own = words(String.join(" ", names));
    if (!words.equals(own)
        && words.stream().sorted().toList().equals(own.stream().sorted().toList())) {
      throw refusal(lines);
    }
  }

  private static List<String> words(String text) {
    return folded(Stream.of(text.split("[\\s,;|\"]+")));
  }

  private void check(List<String> cells, int fewestNames, LineReader lines) throws BadRowException {
    long named =
        cells.stream()
            .filter(cell -> folded.contains(cell) && !NumberStyle.isNumber(cell))
            .distinct()
            .count();
    if (named > 0 && cells.equals(folded)) {
      throw new BadRowException("it repeats the header; remove it");
    }
    if (named >= fewestNames && (fewestNames == 1 || 2 * named >= folded.size())) {
      throw refusal(lines);
    }
  }

  private static RuntimeException refusal(LineReader lines) {
    return lines.refuse(
        "this is a second header, with other columns or in another order, so the rows below it"
            + " would be misread; give all the parts the same columns before joining them");
  }
}
