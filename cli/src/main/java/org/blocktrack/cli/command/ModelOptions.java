package org.blocktrack.cli.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.model.LiblinearExport;
import org.blocktrack.cli.model.NpyExport;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that save a trained model. */
final class ModelOptions {
  @Option(names = "--model", paramLabel = "FILE", description = "Save the model, for predict.")
  @Nullable Path json;

  @Option(
      names = "--export-liblinear",
      paramLabel = "FILE",
      description = "Save the model in LIBLINEAR's format.")
  private @Nullable Path liblinear;

  @Option(
      names = "--export-npy",
      paramLabel = "FILE",
      description =
          "Save the weights on the raw features as npy, any constant term last; a row a class for"
              + " softmax.")
  private @Nullable Path npy;

  /** The files that will be written. */
  List<Path> files() {
    return Stream.of(json, liblinear, npy).filter(Objects::nonNull).toList();
  }

  /** Refuses, before training, an export that cannot hold the problem's model. */
  void check(Problem problem) {
    if (liblinear != null) {
      LiblinearExport.check(problem.task().loss(), problem.dataset().preprocessing());
    }
  }

  /** Writes the files that were asked for. */
  void write(FittedModel model) {
    if (json != null) {
      OutputFile.write(json, out -> ModelFile.write(model, out));
    }
    if (liblinear != null) {
      OutputFile.write(liblinear, out -> LiblinearExport.write(model, out));
    }
    if (npy != null) {
      OutputFile.write(npy, out -> NpyExport.write(model.rawWeights(), out));
    }
  }

  static FittedModel read(Path path) {
    try (Input input = Input.of(path)) {
      try {
        return ModelFile.read(input.name(), input::open);
      } catch (IOException e) {
        throw input.failure(e);
      }
    }
  }
}
