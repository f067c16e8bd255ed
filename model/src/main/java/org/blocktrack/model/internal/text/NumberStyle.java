package org.blocktrack.model.internal.text;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * How a file spells its numbers. Parsing is correctly rounded, and gives NaN for whatever is not a
 * finite number.
 *
 * @param grouping whether the other mark may group thousands
 */
public record NumberStyle(DecimalMark mark, boolean grouping) {
  public static final NumberStyle PLAIN = new NumberStyle(DecimalMark.POINT, false);
  public static final NumberStyle POINT = new NumberStyle(DecimalMark.POINT, true);
  public static final NumberStyle COMMA = new NumberStyle(DecimalMark.COMMA, true);

  private static final int EXACT_DIGITS = 15;
  private static final int LONGEST_TYPED_NUMBER = 100;
  private static final double[] EXACT_POWERS =
      DoubleStream.iterate(1, power -> 10 * power).limit(23).toArray();

  /** Whether the text is a number under either decimal mark. */
  public static boolean isNumber(String text) {
    return !Double.isNaN(POINT.parse(text)) || !Double.isNaN(COMMA.parse(text));
  }

  public double parse(String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return parse(bytes, 0, bytes.length);
  }

  /** Also reads a quotient such as 1/3. */
  public double parseFraction(String text) {
    int slash = text.indexOf('/');
    return slash < 0
        ? parse(text)
        : parse(text.substring(0, slash)) / parse(text.substring(slash + 1));
  }

  public double parse(byte[] bytes, int from, int to) {
    double value = parsePlain(bytes, from, to);
    return Double.isNaN(value) ? parseTyped(bytes, from, to) : value;
  }

  private double parsePlain(byte[] bytes, int from, int to) {
    int first = from < to && isSign(bytes[from]) ? from + 1 : from;
    int markAt = -1;
    long significand = 0;
    int at = first;
    for (; at < to; at++) {
      int digit = bytes[at] - '0';
      if (digit >= 0 && digit <= 9) {
        significand = 10 * significand + digit;
      } else if (bytes[at] == mark.symbol && markAt < 0) {
        markAt = at;
      } else {
        break;
      }
    }
    int digits = at - first - (markAt < 0 ? 0 : 1);
    if (digits == 0 || (at < to && !isExponent(bytes, at, to))) {
      return Double.NaN;
    }
    if (at < to || digits > EXACT_DIGITS) {
      return parseLong(bytes, from, to, markAt);
    }
    // Both operands are exact, so the one division rounds correctly.
    double value = markAt < 0 ? (double) significand : significand / EXACT_POWERS[at - markAt - 1];
    return bytes[from] == '-' ? -value : value;
  }

  private static boolean isSign(byte b) {
    return b == '-' || b == '+';
  }

  private static boolean isExponent(byte[] bytes, int from, int to) {
    int first = from + 1 < to && isSign(bytes[from + 1]) ? from + 2 : from + 1;
    int at = first;
    while (at < to && bytes[at] >= '0' && bytes[at] <= '9') {
      at++;
    }
    return (bytes[from] == 'e' || bytes[from] == 'E') && at == to && at > first;
  }

  private double parseLong(byte[] bytes, int from, int to, int markAt) {
    double value;
    if (markAt < 0 || mark == DecimalMark.POINT) {
      value = JavaDoubleParser.parseDouble(bytes, from, to - from);
    } else {
      byte[] withPoint = Arrays.copyOfRange(bytes, from, to);
      withPoint[markAt - from] = '.';
      value = JavaDoubleParser.parseDouble(withPoint);
    }
    return Double.isFinite(value) ? value : Double.NaN;
  }

  /** Numbers as people type them: full-width digits, the typographic minus, grouped thousands. */
  private double parseTyped(byte[] bytes, int from, int to) {
    if (from == to || to - from > LONGEST_TYPED_NUMBER || bytes[from] >= 'A') {
      return Double.NaN;
    }
    String typed = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    if (typed.indexOf('\ufffd') >= 0) {
      typed = new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
    }
    // Folding would turn a superscript into a digit, and 10² into 102.
    if (typed.chars().anyMatch(c -> Character.getType(c) == Character.OTHER_NUMBER)) {
      return Double.NaN;
    }
    String text = Normalizer.normalize(typed, Normalizer.Form.NFKC).replace('\u2212', '-').strip();
    if (mark.groupedBySpace.matcher(text).matches()) {
      text = text.replaceAll("[ '\u2019]", "");
    } else if (grouping && mark.groupedByMark.matcher(text).matches()) {
      text = text.replace(String.valueOf(mark.grouping), "");
    }
    byte[] plain = text.getBytes(StandardCharsets.UTF_8);
    return parsePlain(plain, 0, plain.length);
  }
}
