package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/** The first pass: it measures the rows, so that memory is allocated once and in the right type. */
final class MeasuringPass {
  private static final long BYTES_BETWEEN_CHECKS = 1 << 26;

  /**
   * What to measure beyond the shape.
   *
   * @param categories whether to collect the values of one-hot columns, and the classes of rows
   *     that weigh nothing
   * @param eachRowOnce whether the moments ignore the rows' weights
   * @param sharers the number of ranks among which these rows will be divided
   */
  record Options(
      double scale,
      boolean classes,
      boolean categories,
      boolean moments,
      boolean labels,
      int sharers,
      boolean floatRun,
      boolean eachRowOnce) {}

  private static final class LabelClass {
    final int number;
    long rows;

    LabelClass(int number) {
      this.number = number;
    }
  }

  private final ValidRows validRows;
  private final RowSource source;
  private final Options options;
  private final Map<Label, LabelClass> classes = new HashMap<>();
  private final List<Map<String, Long>> categories = new ArrayList<>();
  private final IntStream.Builder partOfRow = IntStream.builder();

  /**
   * Those of the files before this one, which are added up as ranks add theirs, to the same bits.
   */
  private final FeatureMoments earlierMoments = new FeatureMoments();

  private int[] partOfEachRow = {};
  private double earlierWeight;
  private int file;
  private FeatureMoments moments = new FeatureMoments();
  private final DoubleStream.Builder labels = DoubleStream.builder();
  private final IntStream.Builder sizes = IntStream.builder();
  private long rows;
  private long entries;
  private int lowest = Integer.MAX_VALUE;
  private int highest = -1;
  private Storage narrowest = Storage.UNSIGNED_BYTE;
  private Extremes extremes = Extremes.NONE;
  private Extremes labelExtremes = Extremes.NONE;
  private long missing;
  private boolean weighted;
  private double weight;
  private long rowsWithoutNumber;
  private long unlabelledRows;
  private double nextCheck;

  MeasuringPass(ValidRows validRows, Options options) {
    this.validRows = validRows;
    this.options = options;
    source = validRows.source();
    Columns columns = source.columns();
    if (columns != null) {
      lowest = 0;
      highest = columns.features().size() - 1;
      for (int k = 0; options.categories() && k < columns.oneHot().size(); k++) {
        categories.add(new HashMap<>());
      }
    }
    if (source.generatedEntries() > 0) {
      declare();
    }
    if (source.generatedEntries() == 0 || options.moments() || options.labels()) {
      rows = 0;
      entries = 0;
      weight = 0;
      validRows.run(_ -> true, this::measure);
    }
    endFile();
  }

  private void endFile() {
    earlierMoments.add(moments);
    earlierWeight += weight;
    moments = new FeatureMoments();
    weight = 0;
  }

  /** Generated rows need no pass to be measured. */
  private void declare() {
    rows = validRows.expectedRows();
    entries = rows * source.generatedEntries();
    lowest = 0;
    highest = source.declaredWidth() - 1;
    narrowest = Storage.FLOAT;
    extremes = new Extremes(1, 0, 1);
    weight = (double) rows;
    checkMemory();
  }

  private void measure(Row row) {
    if (row.part >= 0) {
      partOfRow.add(row.part);
    }
    if (row.part > file && source.isJoined()) {
      endFile();
      file = row.part;
    }
    rows++;
    entries += row.size;
    if (row.size > 0) {
      lowest = Math.min(lowest, source.sparse() ? row.indices[0] : 0);
      highest = Math.max(highest, source.sparse() ? row.indices[row.size - 1] : row.size - 1);
    }
    measureValues(row);
    for (int k = 0; k < categories.size(); k++) {
      collect(k, row.categories[k]);
    }
    if (!options.classes()) {
      labelExtremes = labelExtremes.with(Math.abs(row.label.value()), 0);
    }
    weighted |= row.weight != 1;
    weight += row.weight;
    rowsWithoutNumber +=
        row.label.isNumber() || row.label.equals(Label.NONE) || row.weight == 0 ? 0 : 1;
    unlabelledRows += row.label.equals(Label.NONE) ? 1 : 0;
    boolean counts =
        options.classes()
            && !row.label.equals(Label.NONE)
            && (row.weight > 0 || options.categories());
    double key = counts ? countClass(row.label) : row.label.value();
    if (options.labels()) {
      labels.add(key);
    }
    if (options.sharers() > 1 && source.sparse()) {
      sizes.add(row.size);
    }
    if (options.moments()) {
      moments.add(row, source.sparse(), options.scale(), options.eachRowOnce() ? 1 : row.weight);
    }
    checkMemory();
  }

  private void measureValues(Row row) {
    double next = extremes.next();
    double largest = extremes.largest();
    Storage type = narrowest;
    for (int k = 0; k < row.size; k++) {
      double value = row.values[k];
      if (!(Math.abs(value) <= next) && Math.abs(value) != largest) {
        if (Double.isNaN(value)) {
          missing++;
          continue;
        }
        extremes = extremes.with(Math.abs(value), source.sparse() ? row.indices[k] : k);
        next = extremes.next();
        largest = extremes.largest();
      }
      if (type != Storage.DOUBLE) {
        type = RowStatistics.wider(type, SampleLayout.narrowestFor(value));
      }
    }
    narrowest = type;
  }

  private void collect(int place, String value) {
    Map<String, Long> values = categories.get(place);
    if (values.merge(value, 1L, Long::sum) == 1 && values.size() > Limits.VALUES_IN_A_COLUMN) {
      Columns columns = Objects.requireNonNull(source.columns());
      throw new BadInputException(
          "%s: %s has over %s, too many for --one-hot; name it in --drop"
              .formatted(
                  source.name(),
                  columns.describe(columns.oneHot().get(place)),
                  MessageText.count(Limits.VALUES_IN_A_COLUMN, "different value")));
    }
  }

  private int countClass(Label label) {
    LabelClass found = classes.get(label);
    if (found == null) {
      if (classes.size() == Limits.CLASSES) {
        throw new BadInputException(
            "%s has over %s; choose another --label-column, or fit numbers with --loss squared"
                .formatted(source.name(), MessageText.count(Limits.CLASSES, "different label")));
      }
      found = new LabelClass(classes.size());
      classes.put(label, found);
    }
    found.rows++;
    return found.number;
  }

  /** Refuses as soon as the rows so far, or all that a header announces, cannot fit. */
  private void checkMemory() {
    int width = Math.min(narrowest.bytes(), options.floatRun() ? Float.BYTES : Double.BYTES);
    long allRows = Math.max(rows, validRows.expectedRows());
    double bytes = ((double) entries / rows * width + Double.BYTES) * allRows / options.sharers();
    if (bytes >= nextCheck) {
      nextCheck = bytes + BYTES_BETWEEN_CHECKS;
      MemoryCheck.require(
          bytes,
          source.name() + ": " + MessageText.count(allRows, "row") + " need at least",
          MemoryCheck.FEWER_ROWS);
    }
  }

  RowStatistics statistics() {
    return new RowStatistics(
        new RowStatistics.Form(source.sparse(), options.scale(), source.columns()),
        rows,
        List.of((long) validRows.skipped().count()),
        validRows.weightless(),
        missing,
        entries,
        lowest,
        highest,
        narrowest,
        extremes,
        labelExtremes,
        rowsByClass(),
        categories.stream().map(Map::keySet).toList(),
        weighted,
        earlierWeight,
        earlierMoments.sums(),
        parts());
  }

  private Map<String, Long> rowsByClass() {
    return classes.entrySet().stream()
        .collect(Collectors.toMap(e -> e.getKey().toString(), e -> e.getValue().rows));
  }

  /** For each row, its part, if the source has those. */
  int[] partOfEachRow() {
    if (partOfEachRow.length == 0 && !source.parts().isEmpty()) {
      partOfEachRow = partOfRow.build().toArray();
    }
    return partOfEachRow;
  }

  private List<Part> parts() {
    long[] sizes = new long[source.parts().size()];
    IntStream.of(partOfEachRow()).forEach(part -> sizes[part]++);
    return IntStream.range(0, sizes.length)
        .mapToObj(
            part ->
                new Part(
                    source.parts().get(part),
                    sizes[part],
                    validRows.skipped().byPart.getOrDefault(part, 0L)))
        .toList();
  }

  /** Before anything about the rows is told to others. */
  void require(Consent consent) {
    consent.requireRows(rows);
    consent.requireCommon("the label", rowsByClass());
    for (int k = 0; k < categories.size(); k++) {
      Columns columns = Objects.requireNonNull(source.columns());
      consent.requireCommon(columns.describe(columns.oneHot().get(k)), categories.get(k));
    }
  }

  long rows() {
    return rows;
  }

  long unlabelledRows() {
    return unlabelledRows;
  }

  long rowsWithoutNumber() {
    return rowsWithoutNumber;
  }

  /** For each row a key that sorts the -1 class first, and each class by the file's labels. */
  double[] sortKeys(@Nullable ClassLabels mapping) {
    double[] keys = labels.build().toArray();
    if (mapping != null) {
      List<Map.Entry<Label, LabelClass>> sorted = new ArrayList<>(classes.entrySet());
      sorted.sort(
          Map.Entry.comparingByKey(
              Comparator.comparingDouble(mapping::stored)
                  .thenComparing(Comparator.naturalOrder())));
      int[] place = new int[sorted.size()];
      IntStream.range(0, place.length).forEach(k -> place[sorted.get(k).getValue().number] = k);
      Arrays.setAll(keys, row -> place[(int) keys[row]]);
    }
    return keys;
  }

  /** The entries of each row, for rows that ranks share. */
  IntUnaryOperator rowSizes() {
    int[] recorded = sizes.build().toArray();
    int uniform = (int) (entries / Math.max(1, rows));
    return row -> recorded.length == 0 ? uniform : recorded[row];
  }
}
