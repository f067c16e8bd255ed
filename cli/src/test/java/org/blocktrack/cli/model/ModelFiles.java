package org.blocktrack.cli.model;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;

/** Models on disk, without a command. */
public final class ModelFiles {
  private ModelFiles() {}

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

  public static FittedModel read(Path path) {
    try {
      return ModelFile.read(path.toString(), () -> Files.newInputStream(path));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
