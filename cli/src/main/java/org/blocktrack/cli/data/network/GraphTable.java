package org.blocktrack.cli.data.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.text.NumberStyle;

/**
 * A graph file's lines, cut at its delimiter and without comments.
 *
 * @param spaced whether blanks part the cells
 */
record GraphTable(List<GraphLine> lines, boolean spaced) {
  /** A spreadsheet's errors, such as #N/A, start with the same sign. */
  private static final Pattern COMMENT =
      Pattern.compile("\\s*+(#(?!N/A|[A-Z/0]++[!?][,;\\t])|%|//|sep=)");

  private static final Pattern OTHER_DELIMITER = Pattern.compile("[,;|]");
  private static final Pattern TRAILING_COMMENT = Pattern.compile("(?s)\\s#(\\s.*)?$");

  static GraphTable read(TextFile file) {
    Delimiter delimiter = findDelimiter(file);
    return new GraphTable(split(file.lines(), delimiter, true), delimiter == Delimiter.SPACE);
  }

  static boolean isComment(LineReader lines) {
    return COMMENT.matcher(lines.latin1()).lookingAt();
  }

  private static Delimiter findDelimiter(TextFile file) {
    // A comma may belong to a weight, as in "a b 0,5", and not part the names.
    List<GraphLine> spaced = split(file.sample(), Delimiter.SPACE, false);
    List<String> weights = spaced.stream().flatMap(line -> line.cells().stream().skip(2)).toList();
    if (spaced.stream()
            .flatMap(line -> line.cells().stream().limit(2))
            .allMatch(GraphTable::isPlain)
        && weights.stream().allMatch(NumberStyle::isNumber)
        && (weights.isEmpty() || weights.stream().anyMatch(weight -> weight.contains(",")))) {
      return Delimiter.SPACE;
    }
    boolean onlyInTuples =
        spaced.stream().flatMap(line -> line.cells().stream()).allMatch(GraphTable::isPlain);
    for (Delimiter candidate :
        List.of(Delimiter.TAB, Delimiter.SEMICOLON, Delimiter.COMMA, Delimiter.PIPE)) {
      List<GraphLine> lines = split(file.sample(), candidate, false);
      long cut = lines.stream().filter(line -> line.width() > 1).count();
      // In an adjacency list, most lines may hold a name alone.
      boolean lists = cut > 0 && spaced.stream().allMatch(line -> line.width() == 1);
      if ((2 * cut >= lines.size() || lists) && !(onlyInTuples && candidate == Delimiter.COMMA)) {
        return candidate;
      }
    }
    return Delimiter.SPACE;
  }

  /** Whether the cell has no delimiter, but for the commas of one tuple. */
  private static boolean isPlain(String cell) {
    return !OTHER_DELIMITER.matcher(cell).find()
        || (cell.startsWith("(") && cell.endsWith(")") && !cell.contains("),("));
  }

  private static List<GraphLine> split(LineReader source, Delimiter by, boolean strict) {
    List<GraphLine> result = new ArrayList<>();
    // A matrix repeats a few texts very often, and an edge list each name.
    Map<String, String> shared = new HashMap<>();
    try (source) {
      var fields = new FieldSplitter(source, by);
      while (source.next()) {
        if (isComment(source)) {
          continue;
        }
        if (strict) {
          fields.splitOrRefuse();
        } else if (!fields.split()) {
          continue;
        }
        List<String> texts = joinTuples(fields.texts(), by == Delimiter.SPACE ? " " : ", ");
        int end = 0;
        while (end < texts.size() && !endsNames(texts.get(end), end, by)) {
          end++;
        }
        List<String> cells =
            texts.stream()
                .limit(end)
                .map(cell -> shared.computeIfAbsent(cell, GraphTable::withoutComment))
                .toList();
        if (!cells.isEmpty()) {
          result.add(
              new GraphLine(
                  source.number(),
                  cells,
                  source.bytes()[source.start()] == '"',
                  end < texts.size() && texts.get(end).startsWith("{")
                      ? String.join(" ", texts.subList(end, texts.size()))
                      : ""));
        }
      }
    }
    return result;
  }

  /** NetworkX writes an edge's attributes in braces after the names. */
  private static boolean endsNames(String cell, int column, Delimiter by) {
    return by == Delimiter.SPACE
        ? cell.startsWith("#") || cell.startsWith("{")
        : column > 0 && (cell.equals("{}") || cell.startsWith("{'"));
  }

  private static String withoutComment(String cell) {
    return cell.indexOf('#') < 0 ? cell : TRAILING_COMMENT.matcher(cell).replaceFirst("").strip();
  }

  /** NetworkX names the nodes of a grid (0, 1), with no quotes. */
  static List<String> joinTuples(List<String> cells, String joint) {
    List<String> joined = new ArrayList<>();
    int start = 0;
    int depth = 0;
    for (int k = 0; k < cells.size(); k++) {
      String cell = cells.get(k);
      if (depth > 0 || cell.startsWith("(")) {
        depth += cell.chars().map(c -> c == '(' ? 1 : c == ')' ? -1 : 0).sum();
      }
      if (depth <= 0) {
        joined.add(start == k ? cell : String.join(joint, cells.subList(start, k + 1)));
        start = k + 1;
        depth = 0;
      }
    }
    joined.addAll(cells.subList(start, cells.size()));
    return joined;
  }
}
