package org.blocktrack.cli.command;

import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.blocktrack.cli.model.Model;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The command-line options that save a trained model. */
final class ModelOptions {
  @Option(names = "--model", paramLabel = "FILE", description = "Save the model, for predict.")
  private @Nullable Path json;

  @Option(
      names = "--export-liblinear",
      paramLabel = "FILE",
      description = "Save the model in LIBLINEAR's format.")
  private @Nullable Path liblinear;

  @Option(
      names = "--export-npy",
      paramLabel = "FILE",
      description = "Save the weights on the raw features as npy, any constant term last.")
  private @Nullable Path npy;

  /** The files that will be written. */
  List<Path> files() {
    return Stream.of(json, liblinear, npy).filter(Objects::nonNull).toList();
  }

  /** Writes the files that were asked for. The model is made only if there are any. */
  void write(Supplier<Model> trained) {
    if (files().isEmpty()) {
      return;
    }
    Model model = trained.get();
    if (json != null) {
      model.write(json);
    }
    if (liblinear != null) {
      model.writeLiblinear(liblinear);
    }
    if (npy != null) {
      model.writeNpy(npy);
    }
  }
}
