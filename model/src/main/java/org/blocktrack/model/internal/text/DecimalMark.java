package org.blocktrack.model.internal.text;

import java.util.regex.Pattern;

/** What parts a number's fraction from its whole part. The other mark may group thousands. */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  final char symbol;
  final char grouping;
  final Pattern groupedByMark;
  final Pattern groupedBySpace;

  DecimalMark(char symbol, char grouping) {
    this.symbol = symbol;
    this.grouping = grouping;
    groupedByMark = grouped("[" + grouping + "]", symbol);
    groupedBySpace = grouped("[ '\u2019]", symbol);
  }

  private static Pattern grouped(String separator, char symbol) {
    return Pattern.compile("[-+]?[1-9]\\d{0,2}(" + separator + "\\d{3})+([" + symbol + "]\\d*)?");
  }
}
