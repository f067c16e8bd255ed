package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.model.internal.text.NumberStyle;

/** Cuts an ARFF line into words, quoted texts and braces, in place. Commas count as blanks. */
final class ArffTokens {
  private final LineReader lines;
  private int at;
  private int from;
  private int to;
  private boolean quoted;

  ArffTokens(LineReader lines) {
    this.lines = lines;
  }

  /** Moves to the first token of the next line that is not a comment. */
  boolean nextLine() {
    while (lines.next()) {
      at = lines.start();
      if (next()) {
        return true;
      }
    }
    return false;
  }

  /** Moves to the line's next token, if it has one. */
  boolean next() {
    byte[] bytes = lines.bytes();
    int end = lines.end();
    while (at < end && isGap(bytes[at])) {
      at++;
    }
    from = at;
    to = at;
    quoted = at < end && (bytes[at] == '\'' || bytes[at] == '"');
    if (at == end || bytes[at] == '%') {
      return false;
    }
    if (quoted) {
      readQuoted(bytes, end);
      return true;
    }
    do {
      at++;
    } while (!isBrace(bytes[from]) && at < end && !endsWord(bytes[at]));
    to = at;
    return true;
  }

  private void readQuoted(byte[] bytes, int end) {
    byte quote = bytes[at++];
    from = at;
    while (at < end && bytes[at] != quote) {
      at += bytes[at] == '\\' ? 2 : 1;
    }
    if (at >= end) {
      throw lines.refuse("a quote is not closed; close it, or write a quote in a text as \\'");
    }
    to = at++;
  }

  private static boolean isGap(byte b) {
    return b == ',' || LineReader.isSpace(b);
  }

  private static boolean isBrace(byte b) {
    return b == '{' || b == '}';
  }

  private static boolean endsWord(byte b) {
    return isGap(b) || isBrace(b) || b == '%';
  }

  boolean is(char sign) {
    return !quoted && to == from + 1 && lines.bytes()[from] == sign;
  }

  /** NaN unless the token is a finite number. */
  double number() {
    return NumberStyle.PLAIN.parse(lines.bytes(), from, to);
  }

  String text() {
    String text = lines.text(from, to);
    return quoted && text.indexOf('\\') >= 0 ? unescaped(text) : text.strip();
  }

  private static String unescaped(String text) {
    var plain = new StringBuilder();
    for (int k = 0; k < text.length(); k++) {
      boolean escaped = text.charAt(k) == '\\' && k + 1 < text.length();
      char letter = text.charAt(escaped ? ++k : k);
      int control = escaped ? "tnr".indexOf(letter) : -1;
      plain.append(control < 0 ? letter : "\t\n\r".charAt(control));
    }
    return plain.toString().strip();
  }
}
