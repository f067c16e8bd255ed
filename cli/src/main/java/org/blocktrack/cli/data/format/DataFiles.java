package org.blocktrack.cli.data.format;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.ReadLog;
import org.blocktrack.cli.data.input.TextFile;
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
            ? openArray(input, labels, expectation)
            : openText(input, labels, expectation);
    if (source.columns() == null
        && expectation instanceof ExpectedFeatures.Chosen(String label, List<String> dropped)
        && (label != null || !dropped.isEmpty())) {
      throw input.refuse(
          "this is %s, and --label-column and --drop apply to tables; leave them out"
              .formatted(source.format()));
    }
    return source;
  }

  private RowSource openArray(Input input, @Nullable Path labels, ExpectedFeatures expectation) {
    ArrayHeader header = ArrayHeader.read(input);
    if (labels == null && expectation instanceof ExpectedFeatures.Chosen) {
      throw input.refuse(
          "an array (%s) holds no labels; give the features as DATA and the labels with --labels FILE"
              .formatted(header.describeShape()));
    }
    return new ArraySource(
        input,
        header,
        labels == null ? null : LabelFile.of(keep(labels), header.rows(), settings, log));
  }

  private RowSource openText(Input input, @Nullable Path labels, ExpectedFeatures expectation) {
    var file = new TextFile(input, settings.encoding(), log);
    if (labels != null) {
      throw input.refuse("a text file holds its own labels; --labels is for IDX and npy data");
    }
    boolean expected = expectation instanceof ExpectedFeatures.Trained trained && trained.sparse();
    return settings.delimiter() == null && LibsvmSource.recognises(file, expected)
        ? new LibsvmSource(file, settings, log)
        : new TableSource(file, settings, expectation, log);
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
