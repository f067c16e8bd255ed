package org.blocktrack.cli.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Picks the reader for a file by its content, and keeps the file open until closed. */
public final class DataFiles implements AutoCloseable {
  private final List<Input> opened = new ArrayList<>();
  private final ReadSettings settings;
  private final ReadLog log;

  public DataFiles(ReadSettings settings, ReadLog log) {
    this.settings = settings;
    this.log = log;
  }

  public RowSource open(Path data, @Nullable Path labels, ExpectedFeatures expectation) {
    Input input = keep(data);
    RowSource source =
        ArrayHeader.isArray(input)
            ? openArray(input, labels != null, expectation)
            : openText(input, labels != null, expectation);
    if (source.columns() == null) {
      requireNoColumns(expectation, input, source.format());
    }
    if (labels == null) {
      return source;
    }
    Columns columns = source.columns();
    boolean unnamedFrame =
        columns != null
            && !columns.names().isEmpty()
            && NumberStyle.isNumber(columns.names().getLast());
    return new LabelledSource(
        source,
        LabelFile.of(keep(labels), LabelledSource.rowsIn(source), unnamedFrame, settings, log),
        log);
  }

  private static void requireNoColumns(ExpectedFeatures expectation, Input input, String format) {
    if (expectation.hasOffset()) {
      throw input.refuse(
          "this is %s, and an offset or an exposure is a column of a table or ARFF; give such a file"
              .formatted(format));
    }
    if (expectation instanceof ExpectedFeatures.Chosen chosen && chosen.namesColumns()) {
      throw input.refuse(
          "this is %s, and --label-column, --drop, --weight-column, --one-hot and --split column: apply to tables and ARFF; leave them out"
              .formatted(format));
    }
    if (expectation.hasOneHot()) {
      throw input.refuse(
          "this is %s, and the model has one-hot columns; give a table or ARFF with the training file's columns"
              .formatted(format));
    }
  }

  private RowSource openArray(Input input, boolean labelsApart, ExpectedFeatures expectation) {
    ArrayHeader header = ArrayHeader.read(input);
    if (!labelsApart && expectation instanceof ExpectedFeatures.Chosen) {
      throw input.refuse(
          "an array (%s) holds no labels; give the features as DATA and the labels with --labels FILE"
              .formatted(header.describeShape()));
    }
    return new ArraySource(input, header, header.rounded(settings.missing()));
  }

  private RowSource openText(Input input, boolean labelsApart, ExpectedFeatures expectation) {
    var file = new TextFile(input, settings.encoding(), log);
    boolean expected = expectation instanceof ExpectedFeatures.Trained trained && trained.sparse();
    if (ArffHeader.recognises(file)) {
      ArffHeader header = ArffHeader.read(file);
      if (!header.isOutdated(file)) {
        return openArff(file, header, labelsApart, expectation);
      }
      log.warn(
          input.name() + ": the rows do not fit the attributes, and were read as a plain table");
    }
    if (settings.delimiter() == null && LibsvmSource.recognises(file, expected && !labelsApart)) {
      if (labelsApart) {
        throw input.refuse("a LIBSVM file holds its own labels; leave out the file of labels");
      }
      return new LibsvmSource(file, settings, expectation, log);
    }
    var shape = new TableShape(file, settings, expectation, log);
    var chooser = new ColumnChooser(input, shape.heading(), labelsApart, log);
    return chooser.grouping(
        new TableSource(
            file,
            shape,
            chooser.choose(expectation),
            settings.missing(),
            new RowWeights(settings, expectation, input, log),
            expectation));
  }

  private RowSource openArff(
      TextFile file, ArffHeader header, boolean labelsApart, ExpectedFeatures expectation) {
    Input input = file.input();
    var chooser = new ColumnChooser(input, header.heading(), labelsApart, log);
    Columns columns = chooser.choose(expectation);
    if (expectation instanceof ExpectedFeatures.Chosen chosen && chosen.label() == null) {
      header.warnOfDoubtfulLabel(columns, input, log);
    }
    return chooser.grouping(
        new ArffSource(
            file,
            header,
            columns,
            settings.missing(),
            new RowWeights(settings, expectation, input, log),
            expectation));
  }

  private Input keep(Path path) {
    opened.add(Input.of(path));
    return opened.getLast();
  }

  @Override
  public void close() {
    opened.forEach(Input::close);
  }
}
