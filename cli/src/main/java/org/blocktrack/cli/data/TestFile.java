package org.blocktrack.cli.data;

import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.blocktrack.cli.data.format.DataFiles;
import org.blocktrack.cli.data.format.ExpectedFeatures;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.HeldOutLoader;
import org.blocktrack.model.internal.data.MemoryCheck;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * A file that is read with a training set's label mapping, index base, width and scaling.
 *
 * @param labels the labels of data that has none of its own
 */
public record TestFile(Path data, @Nullable Path labels, ReadSettings settings) {
  /** Loads rows to measure a model on, which must have labels that the model knows. */
  public Dataset loadLabelled(Preprocessing steps) {
    return load(steps, true);
  }

  /** Loads rows to predict, whatever their labels. */
  public Dataset loadToPredict(Preprocessing steps) {
    return load(steps, false);
  }

  private Dataset load(Preprocessing steps, boolean needLabels) {
    var log = new ReadLog();
    Set<Label> known = steps.labels() == null ? Set.of() : Set.copyOf(steps.labels().known());
    var trained =
        new ExpectedFeatures.Trained(
            steps.features() + steps.oneHot().columns(),
            steps.columns(),
            steps.indexBase() != null,
            known,
            steps.spellings(),
            needLabels);
    List<String> marks = settings.missing().marks();
    var missing =
        new MissingValues(marks != null ? marks : steps.missingMarks(), steps.fills() != null);
    try (var files = new DataFiles(settings.with(missing), log)) {
      return MemoryCheck.onHeap(
          data.toString(),
          () ->
              new HeldOutLoader(
                      data.toString(),
                      files.open(data, labels, trained),
                      steps,
                      labels != null,
                      needLabels,
                      settings.skipBadRows(),
                      settings.indexBase(),
                      log)
                  .load());
    }
  }
}
