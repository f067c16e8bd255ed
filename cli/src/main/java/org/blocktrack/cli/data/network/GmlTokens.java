package org.blocktrack.cli.data.network;

import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;

/** Cuts GML into keys, values and brackets. */
final class GmlTokens {
  private static final Pattern ENTITY =
      Pattern.compile("&(#\\d{1,6}|#x\\p{XDigit}{1,5}|amp|quot|lt|gt);");
  private static final Map<String, String> NAMED =
      Map.of("amp", "&", "quot", "\"", "lt", "<", "gt", ">");

  private final LineReader lines;
  private int at;
  private int end;
  private String text = "";
  private boolean quoted;

  GmlTokens(LineReader lines) {
    this.lines = lines;
  }

  /** Returns false at the end of the file. */
  boolean next() {
    while (at == end || LineReader.isSpace(lines.bytes()[at]) || lines.bytes()[at] == '#') {
      if (at < end && lines.bytes()[at] != '#') {
        at++;
      } else if (!nextLine()) {
        return false;
      }
    }
    byte[] bytes = lines.bytes();
    int from = at++;
    quoted = bytes[from] == '"';
    if (quoted) {
      text = readString();
      return true;
    }
    while (!isBracket(bytes[from])
        && at < end
        && !isBracket(bytes[at])
        && bytes[at] != '"'
        && !LineReader.isSpace(bytes[at])) {
      at++;
    }
    text = lines.latin1(from, at);
    return true;
  }

  private boolean nextLine() {
    boolean more = lines.next();
    at = more ? lines.start() : 0;
    end = more ? lines.end() : 0;
    return more;
  }

  /** Of a string on several lines, only the first is kept. */
  private String readString() {
    int from = at;
    findQuote();
    String first = lines.text(from, at);
    for (int count = 1; at == end; count++) {
      if (count == Limits.LINES_IN_A_QUOTE || !nextLine()) {
        throw lines.refuse("a quote is not closed; close it, or write a quote in a text as &quot;");
      }
      findQuote();
    }
    at++;
    return first.indexOf('&') < 0 ? first : ENTITY.matcher(first).replaceAll(GmlTokens::character);
  }

  /** GML has no escapes, but some tools write \" inside a text. */
  private void findQuote() {
    byte[] bytes = lines.bytes();
    int escaped = -1;
    for (; at < end; at++) {
      if (bytes[at] == '"') {
        if (at == lines.start() || bytes[at - 1] != '\\') {
          return;
        }
        escaped = at;
      }
    }
    at = escaped < 0 ? end : escaped;
  }

  private static String character(MatchResult entity) {
    String name = entity.group(1);
    return Matcher.quoteReplacement(
        name.startsWith("#")
            ? Character.toString(
                name.charAt(1) == 'x'
                    ? Integer.parseInt(name.substring(2), 16)
                    : Integer.parseInt(name.substring(1)))
            : NAMED.getOrDefault(name, ""));
  }

  private static boolean isBracket(byte b) {
    return b == '[' || b == ']';
  }

  boolean is(String bracket) {
    return !quoted && text.equals(bracket);
  }

  boolean isKey() {
    return !quoted && (Character.isLetter(text.charAt(0)) || text.charAt(0) == '_');
  }

  String text() {
    return text;
  }

  BadInputException refuse(String problem) {
    return lines.refuse(problem);
  }
}
