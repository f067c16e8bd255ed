package org.blocktrack.validation.reproduce;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.text.BadInputException;

/** MNIST's training files, under the names that they are published with. */
record MnistFiles(Path images, Path labels) {
  static final String NAMES = "train-images-idx3-ubyte.gz and train-labels-idx1-ubyte.gz";

  static MnistFiles in(Path folder) {
    return new MnistFiles(
        find(folder, "train-images", "idx3-ubyte"), find(folder, "train-labels", "idx1-ubyte"));
  }

  private static Path find(Path folder, String stem, String kind) {
    return Stream.of(stem + "-" + kind, stem + "." + kind)
        .flatMap(name -> Stream.of(name, name + ".gz"))
        .map(folder::resolve)
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "--mnist: there is no %s-%s in %s; name a folder that holds %s, packed or not"
                        .formatted(stem, kind, folder, NAMES)));
  }

  /** The first rows, as pixels / 255, with even digits against odd ones. */
  Dataset load(ExperimentSizes.Size size) {
    Dataset data =
        DataRequest.ofEvenDigits(images, labels, size.rows()).load(new TargetRun(true, true, 1, 0));
    Samples found = data.samples();
    if (found.rows() != size.rows() || found.features() != size.features()) {
      String message =
          "--mnist: %s gave %s images of %s pixels, and %s of %s are needed; use MNIST's training set"
              .formatted(images, found.rows(), found.features(), size.rows(), size.features());
      data.close();
      throw new BadInputException(message);
    }
    return data;
  }
}
