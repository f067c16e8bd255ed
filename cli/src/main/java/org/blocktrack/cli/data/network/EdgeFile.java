package org.blocktrack.cli.data.network;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.NumberStyle;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;

/** Reads the pairs of node names in an edge list. */
final class EdgeFile {
  private static final Pattern SOURCE =
      Pattern.compile("(source|src|from|origin|sender)([ _]?(node)?[ _]?(id)?)|node[ _]?[1a]");
  private static final Pattern TARGET =
      Pattern.compile(
          "(target|dst|to|dest|destination|receiver)([ _]?(node)?[ _]?(id)?)|node[ _]?[2b]");
  private static final Pattern OTHER_DELIMITER = Pattern.compile("[,;|]");
  private static final int MOST_LINES_ABOVE = 10;

  /** The two names on a line. */
  record Edge(long line, String from, String to) {}

  private record Line(long number, List<String> cells) {
    boolean joinsNumbers() {
      return cells.size() > 1 && cells.stream().limit(2).allMatch(NumberStyle::isNumber);
    }

    int find(Pattern name) {
      return IntStream.range(0, cells.size())
          .filter(k -> name.matcher(cells.get(k).toLowerCase(Locale.ROOT)).matches())
          .findFirst()
          .orElse(-1);
    }
  }

  private final TextFile file;
  private final ReadLog log;
  private final Delimiter delimiter;
  private int from;
  private int to = 1;

  EdgeFile(TextFile file, ReadLog log) {
    this.file = file;
    this.log = log;
    delimiter = findDelimiter();
  }

  List<Edge> read() {
    List<Line> all = split(file.lines(), delimiter, true);
    List<Line> lines = all.subList(skipHeading(all), all.size());
    if (lines.isEmpty()) {
      throw file.input().refuse("there are no edges; write two node names on each line");
    }
    refuseMatrix(lines);
    int usual = lines.getFirst().cells().size();
    List<Edge> edges = new ArrayList<>();
    for (Line line : lines) {
      List<String> cells = line.cells();
      if (cells.size() <= Math.max(from, to)
          || cells.get(from).isEmpty()
          || cells.get(to).isEmpty()) {
        throw refuse(line, "an edge needs two node names; complete the line, or put # before it");
      }
      if (delimiter == Delimiter.SPACE && cells.size() != usual) {
        throw refuse(
            line,
            "it has %s where line %s has %s; write one edge a line, and quote names with spaces"
                .formatted(
                    MessageText.count(cells.size(), "field"), lines.getFirst().number(), usual));
      }
      edges.add(new Edge(line.number(), cells.get(from), cells.get(to)));
    }
    if (lines.stream().anyMatch(line -> line.cells().size() > 2)) {
      log.warn(
          "%s: only columns %s and %s are used; to set the mixing weights, give --weights"
              .formatted(file.input().name(), from + 1, to + 1));
    }
    return edges;
  }

  private Delimiter findDelimiter() {
    // A comma may belong to a weight, as in "a b 0,5", and not part the names.
    List<Line> spaced = split(file.sample(), Delimiter.SPACE, false);
    List<String> weights = spaced.stream().flatMap(line -> line.cells().stream().skip(2)).toList();
    if (spaced.stream().allMatch(EdgeFile::startsWithPlainNames)
        && weights.stream().allMatch(NumberStyle::isNumber)
        && (weights.isEmpty() || weights.stream().anyMatch(weight -> weight.contains(",")))) {
      return Delimiter.SPACE;
    }
    for (Delimiter candidate : Delimiter.values()) {
      List<Line> lines = split(file.sample(), candidate, false);
      if (2 * lines.stream().filter(line -> line.cells().size() > 1).count() >= lines.size()) {
        return candidate;
      }
    }
    return Delimiter.SPACE;
  }

  private static boolean startsWithPlainNames(Line line) {
    return line.cells().stream().limit(2).noneMatch(OTHER_DELIMITER.asPredicate());
  }

  private static List<Line> split(LineReader source, Delimiter by, boolean strict) {
    List<Line> result = new ArrayList<>();
    try (source) {
      var fields = new FieldSplitter(source, by);
      while (source.next()) {
        if (source.latin1(source.start(), source.end()).matches("(?s)\\s*([#%]|//|sep=).*")) {
          continue;
        }
        if (strict) {
          fields.splitOrRefuse();
        } else if (!fields.split()) {
          continue;
        }
        // NetworkX writes an edge's attributes in braces after the names.
        List<String> cells =
            fields.texts().stream()
                .takeWhile(cell -> by != Delimiter.SPACE || !cell.matches("(?s)[#{].*"))
                .map(cell -> cell.replaceFirst("(?s)\\s+#(\\s.*)?$", ""))
                .toList();
        if (!cells.isEmpty()) {
          result.add(new Line(source.number(), cells));
        }
      }
    }
    return result;
  }

  /** The number of title and header lines. A header may also say which columns hold the names. */
  private int skipHeading(List<Line> lines) {
    int above = 0;
    int reach = Math.min(lines.size(), MOST_LINES_ABOVE);
    while (above < reach && !lines.get(above).joinsNumbers()) {
      above++;
    }
    boolean numbered =
        above < reach
            && lines.stream().skip(above).allMatch(Line::joinsNumbers)
            && lines.stream()
                .limit(above)
                .noneMatch(l -> l.cells().stream().anyMatch(NumberStyle::isNumber));
    int skipped = numbered ? above : 0;
    for (int k = 0; k < reach; k++) {
      Line line = lines.get(k);
      if (line.find(SOURCE) >= 0
          && line.find(TARGET) >= 0
          && lines.subList(skipped, Math.max(skipped, k + 1)).stream()
              .allMatch(words -> isOnlyUse(words, lines))) {
        from = line.find(SOURCE);
        to = line.find(TARGET);
        skipped = Math.max(skipped, k + 1);
        break;
      }
      if (k == skipped
          && line.cells().size() == 1
          && !NumberStyle.isNumber(line.cells().getFirst())
          && isOnlyUse(line, lines)) {
        skipped++;
      }
    }
    if (skipped > 0) {
      log.fact("skipped " + MessageText.count(skipped, "line") + " of text above the edges");
    }
    return skipped;
  }

  /** Words that other lines use too are the names of nodes. */
  private static boolean isOnlyUse(Line words, List<Line> lines) {
    List<String> names = words.cells().stream().filter(cell -> !cell.isEmpty()).toList();
    return lines.stream()
        .noneMatch(
            line ->
                line.number() != words.number() && line.cells().stream().anyMatch(names::contains));
  }

  private void refuseMatrix(List<Line> lines) {
    boolean square =
        lines.size() > 2 && lines.stream().allMatch(l -> l.cells().size() == lines.size());
    if (square && lines.stream().flatMap(l -> l.cells().stream()).allMatch(EdgeFile::isWeight)) {
      throw file.input()
          .refuse(
              "this looks like a matrix; list one edge a line, or give mixing weights with"
                  + " --weights");
    }
  }

  private static boolean isWeight(String text) {
    double value = NumberStyle.PLAIN.parseFraction(text.replace(',', '.'));
    return value >= 0 && value <= 1;
  }

  private BadInputException refuse(Line line, String problem) {
    return new BadInputException(file.input().name() + ", line " + line.number() + ": " + problem);
  }
}
