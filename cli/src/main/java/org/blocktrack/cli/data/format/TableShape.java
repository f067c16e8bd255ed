package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.cli.data.input.DecimalMarkDetector;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.data.input.NumberStyle;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;

/** Where a table's rows start, how wide they are and what the columns are called. */
final class TableShape {
  private static final int SHORTEST_COUNTING_HEADER = 4;

  private final TextFile file;
  private final ReadSettings settings;
  private final ReadLog log;
  private final Delimiter delimiter;
  private final List<Line> rows;
  private final List<String> names;
  private final int width;

  /** A line of the sample. Its cells stop at the last that is not empty. */
  private record Line(long number, int fieldCount, List<String> cells, BitSet values) {
    boolean isComment() {
      return cells.getFirst().equals("#") || cells.getFirst().startsWith("# ");
    }

    boolean hasValues() {
      return !values.isEmpty() && !isComment();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  TableShape(TextFile file, ReadSettings settings, ReadLog log) {
    this.file = file;
    this.settings = settings;
    this.log = log;
    delimiter = settings.delimiter() != null ? settings.delimiter() : DelimiterScore.best(file);
    List<Line> sample = readSample();
    if (sample.stream().noneMatch(Line::hasValues)) {
      throw file.input()
          .refuse("found no rows of numbers; check that the export holds data, or set --delimiter");
    }
    int first = firstRow(sample);
    rows = sample.subList(first, sample.size()).stream().filter(row -> !row.isComment()).toList();
    if (rows.isEmpty()) {
      throw file.input().refuse("there is a header but no rows; check the export, or --header");
    }
    int usual = usualFieldCount();
    Optional<Line> header = header(sample.subList(0, first));
    // A column at the end with neither a name nor values comes from a trailing delimiter.
    int filled = widest(rows, usual);
    int named = header.map(line -> namesOn(line).size()).orElse(0);
    width = named > filled && named <= usual ? named : filled;
    names = named == width ? namesOn(header.orElseThrow()) : List.of();
    describe(header, first);
  }

  private List<Line> readSample() {
    List<Line> sample = new ArrayList<>();
    try (LineReader lines = file.sample()) {
      var fields = new FieldSplitter(lines, delimiter);
      while (lines.next()) {
        // Among the rows, a quote may be open only because the sample ends there.
        if (sample.stream().noneMatch(Line::hasValues)) {
          fields.splitOrRefuse();
        } else if (!fields.split()) {
          break;
        }
        List<String> cells = fields.texts();
        if (!cells.isEmpty()) {
          var values = new BitSet();
          IntStream.range(0, cells.size())
              .forEach(k -> values.set(k, NonNumericCells.isValue(cells.get(k))));
          sample.add(new Line(lines.number(), fields.count(), cells, values));
        }
      }
    }
    return sample;
  }

  /** The first row follows the last line of words that stands above the numbers. */
  private int firstRow(List<Line> sample) {
    BitSet numeric = numericColumns(sample);
    int first = 0;
    int full = 0;
    for (; full < sample.size(); full++) {
      Line line = sample.get(full);
      long values = line.values().stream().filter(numeric::get).count();
      if (!line.isComment() && 2 * values > numeric.cardinality()) {
        break;
      }
      boolean declaresArff = line.cells().getFirst().startsWith("@");
      if (line.isComment() || declaresArff || (values == 0 && hasWords(line, numeric))) {
        first = full + 1;
      }
    }
    if (settings.header() != null) {
      boolean found = sample.subList(0, first).stream().anyMatch(line -> !line.isComment());
      return !settings.header() ? 0 : found ? first : first + 1;
    }
    if (first == 0 && countsColumns(sample.getFirst())) {
      log.warn(
          "%s: line %s counts the columns and was read as a header; --no-header reads it as a row"
              .formatted(file.input().name(), sample.getFirst().number()));
      return 1;
    }
    return first;
  }

  private static BitSet numericColumns(List<Line> sample) {
    List<Line> withValues = sample.stream().filter(Line::hasValues).toList();
    int[] counts = new int[withValues.stream().mapToInt(l -> l.cells().size()).max().orElse(0)];
    withValues.forEach(line -> line.values().stream().forEach(column -> counts[column]++));
    var numeric = new BitSet();
    IntStream.range(0, counts.length)
        .filter(column -> 2 * counts[column] >= withValues.size())
        .forEach(numeric::set);
    return numeric;
  }

  private static boolean hasWords(Line line, BitSet numeric) {
    List<String> cells = line.cells();
    Predicate<Integer> isWord = k -> !NonNumericCells.isGap(cells.get(k)) && !line.values().get(k);
    return cells.size() == 1
        ? isWord.test(0)
        : numeric.stream().anyMatch(k -> k < cells.size() && isWord.test(k));
  }

  /** Data frames without column names are saved under 0,1,2,..., perhaps with a named label. */
  private static boolean countsColumns(Line line) {
    List<String> numbers = line.values().stream().mapToObj(line.cells()::get).toList();
    boolean named = numbers.size() < line.cells().size();
    return numbers.size() >= SHORTEST_COUNTING_HEADER - (named ? 1 : 0)
        && IntStream.range(0, numbers.size()).allMatch(k -> numbers.get(k).equals("" + k));
  }

  /** The count of fields on most rows; of counts that tie, the one met first. */
  private int usualFieldCount() {
    Map<Integer, Long> counts =
        rows.stream().collect(Collectors.groupingBy(Line::fieldCount, Collectors.counting()));
    return rows.stream()
        .map(Line::fieldCount)
        .max(Comparator.comparing(count -> counts.getOrDefault(count, 0L)))
        .orElseThrow();
  }

  private static int widest(List<Line> rows, int fieldCount) {
    return rows.stream()
        .filter(row -> row.fieldCount() == fieldCount)
        .mapToInt(row -> row.cells().size())
        .max()
        .orElseThrow();
  }

  /** Of titles, group names, names and units, the names fill most cells. */
  private static Optional<Line> header(List<Line> preamble) {
    return preamble.stream()
        .max(
            Comparator.comparing((Line line) -> !line.isComment() && line.filled() > 1)
                .thenComparingLong(Line::filled));
  }

  private List<String> namesOn(Line header) {
    List<String> cells = new ArrayList<>(header.cells());
    if (header.isComment()) {
      cells.set(0, cells.getFirst().substring(1).strip());
      if (cells.getFirst().isEmpty() && delimiter == Delimiter.SPACE) {
        cells.removeFirst();
      }
    }
    return cells;
  }

  private void describe(Optional<Line> header, int linesAbove) {
    String name = file.input().name();
    if (!names.isEmpty()) {
      log.fact("line " + header.orElseThrow().number() + " names the columns");
    } else if (header.filter(line -> line.filled() > 1 && !line.isComment()).isPresent()) {
      int fields = header.get().cells().size();
      log.warn(
          "%s: line %s has %s but the rows have %s, so it was skipped and the columns have no names%s"
              .formatted(
                  name,
                  header.get().number(),
                  MessageText.count(fields, "field"),
                  width,
                  fields == width - 1 ? "; if column 1 holds row names, add --drop 1" : ""));
    }
    int skipped = linesAbove - (names.isEmpty() ? 0 : 1);
    if (skipped > 0) {
      log.fact("skipped " + MessageText.count(skipped, "line") + " of text above the rows");
    }
  }

  /** The style of the numbers in the given columns. */
  NumberStyle numberStyle(int[] columns) {
    var detector = new DecimalMarkDetector();
    for (Line row : rows) {
      for (int column : columns) {
        detector.add(column < row.cells().size() ? row.cells().get(column) : "", row.number());
      }
    }
    return detector.decide(settings.decimal(), delimiter, file.input(), log);
  }

  /** Moves to the next line that is a row, and cuts it. Returns false at the end. */
  boolean nextRow(LineReader lines, FieldSplitter fields) {
    while (lines.next()) {
      // Spreadsheet errors such as #N/A start with the same sign as a comment.
      boolean hash = lines.bytes()[lines.start()] == '#';
      int second = lines.start() + 1;
      if (lines.number() < rows.getFirst().number()
          || (hash && (second == lines.end() || LineReader.isSpace(lines.bytes()[second])))) {
        continue;
      }
      fields.splitOrRefuse();
      if (fields.filledCount() > 0 && !(hash && fields.count() == 1 && width > 1)) {
        return true;
      }
    }
    return false;
  }

  void checkWidth(FieldSplitter fields) throws BadRowException {
    if (fields.count() < width || fields.filledCount() > width) {
      throw new BadRowException(
          "it has %s where the table has %s; correct it"
              .formatted(MessageText.count(fields.count(), "field"), width));
    }
  }

  Delimiter delimiter() {
    return delimiter;
  }

  int width() {
    return width;
  }

  /** One name a column, or none at all. */
  List<String> names() {
    return names;
  }

  long firstLine() {
    return rows.getFirst().number();
  }
}
