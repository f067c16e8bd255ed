package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * The declarations at the top of an ARFF file.
 *
 * @param output the attribute that KEEL's dialect names as the label, or {@link Columns#NO_LABEL}
 * @param dataLine the number of the line that says {@code @data}
 */
record ArffHeader(List<Attribute> attributes, int output, long dataLine, boolean startsSparse) {
  /**
   * One column.
   *
   * @param omitted what a sparse row means by leaving it out: 0, a nominal's first value, or a gap
   */
  record Attribute(String name, @Nullable DeclaredValues values, boolean numeric, String omitted) {
    boolean nominal() {
      return values != null;
    }

    boolean hasATwin(String text) {
      return values != null && values.hasATwin(text);
    }
  }

  /** Any number of comments may come first. */
  static boolean recognises(TextFile file) {
    try (LineReader lines = file.sample()) {
      if (!lines.next() || "%@".indexOf(firstSign(lines)) < 0) {
        return false;
      }
    }
    try (LineReader lines = file.lines()) {
      while (lines.next()) {
        if (firstSign(lines) != '%') {
          String line = lines.latin1();
          return line.matches("(?is)\\s*@(relation|attribute)([\\s'\"].*)?");
        }
      }
    }
    return false;
  }

  private static char firstSign(LineReader lines) {
    int at = lines.start();
    while (LineReader.isSpace(lines.bytes()[at])) {
      at++;
    }
    return (char) lines.bytes()[at];
  }

  static ArffHeader read(TextFile file) {
    List<Attribute> attributes = new ArrayList<>();
    String output = "";
    try (LineReader lines = file.lines()) {
      var tokens = new ArffTokens(lines);
      while (tokens.nextLine()) {
        switch (tokens.text().toLowerCase(Locale.ROOT)) {
          case "@attribute" -> attributes.add(readAttribute(tokens, lines));
          case "@output", "@outputs" -> output = tokens.next() ? tokens.text() : "";
          case "@relation", "@input", "@inputs" -> {}
          case "@data" -> {
            if (attributes.isEmpty()) {
              throw lines.refuse("no @attribute comes before @data; save the file again");
            }
            int label = attributes.stream().map(Attribute::name).toList().indexOf(output);
            return new ArffHeader(
                attributes,
                output.isEmpty() ? Columns.NO_LABEL : label,
                lines.number(),
                (tokens.next() || tokens.nextLine()) && tokens.is('{'));
          }
          default ->
              throw lines.refuse(
                  "%s is no ARFF declaration; put @data before the rows, or %% before a comment"
                      .formatted(MessageText.quote(tokens.text())));
        }
      }
    }
    throw file.input().refuse("the ARFF file has no @data; copy or save it again");
  }

  private static Attribute readAttribute(ArffTokens tokens, LineReader lines) {
    String name = tokens.next() ? tokens.text() : "";
    if (!tokens.next()) {
      throw lines.refuse("an @attribute needs a name and a type; complete it");
    }
    if (tokens.is('{')) {
      List<String> values = new ArrayList<>();
      while (true) {
        // Weka's own reader lets the list run over several lines.
        if (!tokens.next() && (!tokens.nextLine() || tokens.text().startsWith("@"))) {
          throw lines.refuse("the values of " + MessageText.quote(name) + " lack their }; add it");
        }
        if (tokens.is('}')) {
          return new Attribute(
              name, new DeclaredValues(values), false, values.isEmpty() ? "?" : values.getFirst());
        }
        values.add(tokens.text());
      }
    }
    // KEEL adds a range, as in real[0, 1].
    return switch (tokens.text().toLowerCase(Locale.ROOT).split("\\[", 2)[0]) {
      case "numeric", "real", "integer" -> new Attribute(name, null, true, "0");
      case "string", "date" -> new Attribute(name, null, false, "?");
      default ->
          throw lines.refuse(
              "%s has the type %s; give numeric, string, date or {values}, and quote a name with blanks"
                  .formatted(MessageText.quote(name), MessageText.quote(tokens.text())));
    };
  }

  /** Whether the first rows agree on another width, as after columns were added by hand. */
  boolean isOutdated(TextFile file) {
    Set<Integer> widths = new HashSet<>();
    int rows = 0;
    try (LineReader lines = file.sample()) {
      var tokens = new ArffTokens(lines);
      while (widths.size() < 2 && !widths.contains(attributes.size()) && tokens.nextLine()) {
        if (lines.number() > dataLine) {
          int width = 0;
          for (boolean more = true; more; more = tokens.next()) {
            if (tokens.is('{')) {
              return false;
            }
            width++;
          }
          widths.add(width);
          rows++;
        }
      }
    }
    return rows > 1 && widths.size() == 1;
  }

  Heading heading() {
    return new Heading(
        attributes.size(),
        attributes.stream().map(Attribute::name).toList(),
        RowNames.NONE,
        output,
        column -> !attributes.get(column).numeric());
  }

  /** Weka's filters for text put the class first. */
  void warnOfDoubtfulLabel(Columns columns, Input input, ReadLog log) {
    List<Integer> nominal =
        columns.features().stream().filter(column -> attributes.get(column).nominal()).toList();
    if (nominal.size() == 1
        && output == Columns.NO_LABEL
        && columns.label() != Columns.NO_LABEL
        && !attributes.get(columns.label()).nominal()) {
      log.warn(
          "%s: the label was taken from %s, but only %s is nominal; settle it with --label-column"
              .formatted(
                  input.name(),
                  columns.describe(columns.label()),
                  columns.describe(nominal.getFirst())));
    }
  }
}
