package org.blocktrack.cli.data.format;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.data.input.DecimalMarkDetector;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.FieldSplitter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Where a table's rows start, how wide they are and what the columns are called. */
final class TableShape {
  private final TextFile file;
  private final ReadSettings settings;
  private final ReadLog log;
  private final Delimiter delimiter;
  private final List<TableLine> rows;
  private final List<String> names;
  private final int width;
  private final boolean cornerMissing;
  private final RepeatedHeader repeats;

  /** Nothing is expected of a plain matrix. */
  TableShape(
      TextFile file, ReadSettings settings, @Nullable ExpectedFeatures expected, ReadLog log) {
    boolean oneHot = expected != null && expected.hasOneHot();
    Columns model = expected instanceof ExpectedFeatures.Trained trained ? trained.columns() : null;
    this.file = file;
    this.settings = settings;
    this.log = log;
    delimiter =
        settings.delimiter() != null
            ? settings.delimiter()
            : SparkLines.recognises(file, settings.decimal())
                ? Delimiter.SPARK
                : oneHot
                    ? DelimiterScore.mostEven(file, model != null && model.inputs().size() == 1)
                    : DelimiterScore.best(file);
    List<TableLine> sample = readSample(oneHot);
    boolean onlyText = oneHot && TextColumns.fillTable(sample, model, settings.missing());
    if (!onlyText && sample.stream().noneMatch(TableLine::hasValues)) {
      throw file.input()
          .refuse(
              "found no rows of numbers; check that the export holds data, or set --delimiter"
                  + (expected instanceof ExpectedFeatures.Chosen && !oneHot
                      ? ". A table of texts needs --one-hot all"
                      : ""));
    }
    int first = onlyText ? firstRowOfTexts(sample, model) : firstRow(sample);
    rows = sample.subList(first, sample.size()).stream().filter(row -> !row.isComment()).toList();
    if (rows.isEmpty()) {
      throw file.input().refuse("there is a header but no rows; check the export, or --header");
    }
    int usual = TableLine.usualFieldCount(rows);
    Optional<TableLine> header = header(sample.subList(0, first));
    // A column at the end with neither a name nor values comes from a trailing delimiter.
    int filled = widest(rows, usual);
    int named = header.map(line -> namesOn(line).size()).orElse(0);
    width = named > filled && named <= usual ? named : filled;
    cornerMissing =
        named == width - 1
            && header
                .filter(
                    line ->
                        !line.isComment() && line.filled() > 1 && line.fieldCount() == usual - 1)
                .isPresent()
            && RowNames.fillFirstColumn(rows);
    if (cornerMissing) {
      names = Stream.concat(Stream.of(""), namesOn(header.orElseThrow()).stream()).toList();
    } else {
      names = named == width ? namesOn(header.orElseThrow()) : List.of();
    }
    repeats = new RepeatedHeader(names, log);
    describe(header, first);
  }

  private List<TableLine> readSample(boolean rowsMayBeWords) {
    List<TableLine> sample = new ArrayList<>();
    try (LineReader lines = file.sample()) {
      var fields = new FieldSplitter(lines, delimiter);
      while (lines.next()) {
        // Among the rows, a quote may be open only because the sample ends there.
        if (rowsMayBeWords ? sample.size() < 2 : sample.stream().noneMatch(TableLine::hasValues)) {
          fields.splitOrRefuse();
        } else if (!fields.split()) {
          break;
        }
        List<String> cells = fields.texts();
        if (!cells.isEmpty()) {
          var values = new BitSet();
          IntStream.range(0, cells.size())
              .forEach(k -> values.set(k, NonNumericCells.isValue(cells.get(k))));
          sample.add(
              new TableLine(
                  lines.number(),
                  fields.count(),
                  cells,
                  values,
                  fields.isQuoted(0)
                      && values.nextSetBit(1) > 0
                      && !fields.isQuoted(values.nextSetBit(1))));
        }
      }
    }
    return sample;
  }

  /** The first row follows the last line of words that stands above the numbers. */
  private int firstRow(List<TableLine> sample) {
    BitSet numeric = numericColumns(sample);
    int first = 0;
    int full = 0;
    for (; full < sample.size(); full++) {
      TableLine line = sample.get(full);
      long values = line.values().stream().filter(numeric::get).count();
      if (!line.isComment() && 2 * values > numeric.cardinality()) {
        break;
      }
      boolean declaresArff = line.cell(0).startsWith("@");
      if (line.isComment() || declaresArff || (values == 0 && hasWords(line, numeric))) {
        first = full + 1;
      }
    }
    if (settings.header() != null) {
      List<TableLine> above = sample.subList(0, first);
      boolean found = above.stream().anyMatch(line -> !line.isComment());
      // NumPy writes its header as a comment.
      if (settings.header()
          && !found
          && first < sample.size()
          && above.stream()
              .map(line -> namesOn(line).size())
              .toList()
              .contains(sample.get(first).cells().size())) {
        log.warn(
            "%s: line %s was read as the header; if the comment above it names the columns, leave out --header"
                .formatted(file.input().name(), sample.get(first).number()));
      }
      return !settings.header() ? 0 : found ? first : first + 1;
    }
    return first == 0 && isHeaderOfNumbers(sample) ? 1 : first;
  }

  private int firstRowOfTexts(List<TableLine> sample, @Nullable Columns model) {
    int top = TextColumns.top(sample);
    if (settings.header() != null) {
      return settings.header() ? top + 1 : 0;
    }
    if (model != null) {
      return TextColumns.hasNamesOf(model, sample.get(top)) ? top + 1 : top;
    }
    double recurring = TextColumns.recurringShare(sample, top);
    if (recurring > 0 && recurring <= 0.5) {
      log.warn(
          "%s: line %s was read as a header, but may be a row; settle it with --header or --no-header"
              .formatted(file.input().name(), sample.get(top).number()));
    }
    return recurring <= 0.5 ? top + 1 : top;
  }

  private boolean isHeaderOfNumbers(List<TableLine> sample) {
    List<TableLine> rest = sample.stream().skip(1).filter(TableLine::hasValues).toList();
    NumericHeader verdict = NumericHeader.of(sample.getFirst(), rest);
    String place = file.input().name() + ": line " + sample.getFirst().number();
    if (verdict == NumericHeader.LIKELY) {
      log.warn(
          place + " counts the columns and was read as a header; --no-header reads it as a row");
    } else if (verdict == NumericHeader.POSSIBLE) {
      log.warn(
          place
              + " was read as a row, but may name the columns; settle it with --header or"
              + " --no-header");
    }
    return verdict == NumericHeader.LIKELY;
  }

  private static BitSet numericColumns(List<TableLine> sample) {
    List<TableLine> withValues = sample.stream().filter(TableLine::hasValues).toList();
    int[] counts = new int[withValues.stream().mapToInt(l -> l.cells().size()).max().orElse(0)];
    withValues.forEach(line -> line.values().stream().forEach(column -> counts[column]++));
    var numeric = new BitSet();
    IntStream.range(0, counts.length)
        .filter(column -> 2 * counts[column] >= withValues.size())
        .forEach(numeric::set);
    return numeric;
  }

  private boolean hasWords(TableLine line, BitSet numeric) {
    List<String> cells = line.cells();
    Predicate<Integer> isWord =
        k -> !settings.missing().isGap(cells.get(k)) && !line.values().get(k);
    return cells.size() == 1
        ? isWord.test(0)
        : numeric.stream().anyMatch(k -> k < cells.size() && isWord.test(k));
  }

  private static int widest(List<TableLine> rows, int fieldCount) {
    return rows.stream()
        .filter(row -> row.fieldCount() == fieldCount)
        .mapToInt(row -> row.cells().size())
        .max()
        .orElseThrow();
  }

  /** Of titles, group names, names and units, the names fill most cells. */
  private static Optional<TableLine> header(List<TableLine> preamble) {
    return preamble.stream()
        .max(
            Comparator.comparing((TableLine line) -> !line.isComment() && line.filled() > 1)
                .thenComparingLong(TableLine::filled));
  }

  private List<String> namesOn(TableLine header) {
    List<String> cells = new ArrayList<>(header.cells());
    if (header.isComment()) {
      cells.set(0, cells.getFirst().substring(1).strip());
      if (cells.getFirst().isEmpty() && delimiter == Delimiter.SPACE) {
        cells.removeFirst();
      }
    }
    return cells;
  }

  private void describe(Optional<TableLine> header, int linesAbove) {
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
    for (TableLine row : rows) {
      for (int column : columns) {
        detector.add(row.cell(column), row.number());
      }
    }
    return detector.decide(settings.decimal(), delimiter, file.input(), log);
  }

  /**
   * Moves to the next line that is a row, and cuts it.
   *
   * @return how many lines of empty cells came before it, or −1 at the end
   */
  int nextRow(LineReader lines, FieldSplitter fields) {
    int empty = 0;
    while (lines.next()) {
      if (lines.number() < rows.getFirst().number()) {
        continue;
      }
      // Spreadsheet errors such as #N/A start with the same sign as a comment.
      boolean hash = lines.bytes()[lines.start()] == '#';
      int second = lines.start() + 1;
      if (hash && (second == lines.end() || LineReader.isSpace(lines.bytes()[second]))) {
        repeats.checkComment(lines);
        if (width > 1
            && delimiter != Delimiter.SPACE
            && fields.split()
            && fields.count() == width) {
          log.fact("left out lines that look like rows but begin with '# ', as comments");
        }
        continue;
      }
      fields.splitOrRefuse();
      if (fields.filledCount() > 0 && !(hash && fields.count() == 1 && width > 1)) {
        return empty;
      }
      empty += hash ? 0 : 1;
    }
    return -1;
  }

  RepeatedHeader repeats() {
    return repeats;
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

  Heading heading() {
    return new Heading(
        width,
        names,
        RowNames.of(names, rows, cornerMissing),
        delimiter == Delimiter.SPARK ? 0 : Columns.NO_LABEL,
        column -> TextColumns.holdsText(rows, column, settings.missing()));
  }

  /** Whether this line was taken for the first row only because it holds numbers. */
  boolean mayBeHeader(long line) {
    return line == rows.getFirst().number() && names.isEmpty() && settings.header() == null;
  }
}
