package org.blocktrack.cli.data.input;

/** What separates the fields of a line, the least likely to occur inside a field first. */
public enum Delimiter {
  TAB('\t', "TSV"),
  SEMICOLON(';', "CSV with semicolons"),
  COMMA(',', "CSV"),
  PIPE('|', "CSV with pipes"),
  /** Any run of spaces and tabs. */
  SPACE(' ', "space-separated table"),
  /** A comma after the first field, and blanks between the others. */
  SPARK(' ', "Spark's label,features");

  final byte symbol;
  private final String format;

  Delimiter(char symbol, String format) {
    this.symbol = (byte) symbol;
    this.format = format;
  }

  public String format() {
    return format;
  }
}
