package org.blocktrack.cli.data.input;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.NumberStyle;

/** Cuts the current line into trimmed, unquoted fields in place, so numbers need no strings. */
public final class FieldSplitter {
  private final LineReader lines;
  private final byte symbol;
  private final boolean spaced;
  private final boolean commaFirst;
  private int[] starts = new int[16];
  private int[] ends = new int[16];
  private int count;

  public FieldSplitter(LineReader lines, Delimiter delimiter) {
    this.lines = lines;
    symbol = delimiter.symbol;
    spaced = symbol == ' ';
    commaFirst = delimiter == Delimiter.SPARK;
  }

  /** Cuts the line, with the lines after it while a quote is open. False if it never closes. */
  public boolean split() {
    for (int joined = 1; !splitOnce(); joined++) {
      if (joined == Limits.LINES_IN_A_QUOTE || !lines.extend()) {
        return false;
      }
    }
    return true;
  }

  /** Cuts the line, or refuses the file: after a stray quote, no row can be told from the next. */
  public void splitOrRefuse() {
    if (!split()) {
      throw lines.refuse("a quote is not closed; close it, or write a quote in a text as \"\"");
    }
  }

  private boolean splitOnce() {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    count = 0;
    for (int at = lines.start(); at <= end; at++) {
      at = skipPadding(bytes, at, end);
      if (spaced && at == end) {
        break;
      }
      int from = at;
      int close = -1;
      if (at < end && bytes[at] == '"') {
        close = closingQuote(bytes, at + 1, end);
        at = close;
      }
      at = fieldEnd(bytes, at, end);
      int to = at;
      while (to > from && (bytes[to - 1] & 0xff) <= ' ') {
        to--;
      }
      if (close >= 0 && close == to - 1) {
        add(skipPadding(bytes, from + 1, close), close);
      } else if (close == end || (close >= 0 && spansLines(bytes, from, to))) {
        return false;
      } else {
        add(from, to);
      }
    }
    return true;
  }

  private int skipPadding(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && LineReader.isSpace(bytes[at]) && (spaced || bytes[at] != symbol)) {
      at++;
    }
    return at;
  }

  private int fieldEnd(byte[] bytes, int from, int end) {
    byte other = commaFirst && count == 0 ? (byte) ',' : spaced ? (byte) '\t' : symbol;
    int at = from;
    while (at < end && bytes[at] != symbol && bytes[at] != other) {
      at++;
    }
    return at;
  }

  private static int closingQuote(byte[] bytes, int from, int end) {
    int at = from;
    while (at < end && (bytes[at] != '"' || (at + 1 < end && bytes[at + 1] == '"'))) {
      at += bytes[at] == '"' ? 2 : 1;
    }
    return at;
  }

  private static boolean spansLines(byte[] bytes, int from, int to) {
    return IntStream.range(from, to).anyMatch(at -> bytes[at] == '\n' || bytes[at] == '\r');
  }

  private void add(int from, int to) {
    if (count == starts.length) {
      starts = Arrays.copyOf(starts, 2 * count);
      ends = Arrays.copyOf(ends, 2 * count);
    }
    starts[count] = from;
    ends[count++] = to;
  }

  public int count() {
    return count;
  }

  /** The count without the empty fields at the end of the line. */
  public int filledCount() {
    int filled = count;
    while (filled > 0 && starts[filled - 1] == ends[filled - 1]) {
      filled--;
    }
    return filled;
  }

  public boolean isQuoted(int field) {
    return field < count
        && starts[field] > lines.start()
        && lines.bytes()[starts[field] - 1] == '"';
  }

  /** The field's value, or NaN if it is not a finite number. */
  public double number(int field, NumberStyle style) {
    return style.parse(lines.bytes(), starts[field], ends[field]);
  }

  public String text(int field) {
    return lines.text(starts[field], ends[field]).replace("\"\"", "\"").trim();
  }

  /** The field undecoded, for a look at its form alone. */
  public String latin1(int field) {
    return lines.latin1(starts[field], ends[field]);
  }

  /** The text of every field up to the last that is not empty. */
  public List<String> texts() {
    return IntStream.range(0, filledCount()).mapToObj(this::text).toList();
  }
}
