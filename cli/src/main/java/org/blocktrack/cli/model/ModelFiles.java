package org.blocktrack.cli.model;

import java.io.IOException;
import java.nio.file.Path;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;

/** The files of a model that the commands read and write. */
public final class ModelFiles {
  private ModelFiles() {}

  /** It may be compressed, or come through a pipe. */
  public static FittedModel read(Path path) {
    try (Input input = Input.of(path)) {
      try {
        return ModelFile.read(input.name(), input::open);
      } catch (IOException e) {
        throw input.failure(e);
      }
    }
  }

  public static void write(FittedModel model, Path path) {
    OutputFile.write(path, out -> ModelFile.write(model, out));
  }

  /** Exports a model that passed {@link LiblinearExport#check}, for raw features from index 1. */
  public static void writeLiblinear(FittedModel model, Path path) {
    OutputFile.write(path, out -> LiblinearExport.write(model, out));
  }

  /** Exports {@link FittedModel#rawWeights}, as a vector unless there are several. */
  public static void writeNpy(FittedModel model, Path path) {
    OutputFile.write(path, out -> NpyExport.write(model.rawWeights(), out));
  }
}
