package org.blocktrack.bench.workload;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.Samples;
import org.blocktrack.cli.data.DataRequest;
import org.blocktrack.model.internal.data.TargetRun;

/** A public data set, in the folder that {@code --data} names. */
public record PublicSet(String name, Path folder, String file, boolean digits)
    implements DataSpec.Logistic {
  public static final String DIGIT_LABELS = "mnist/train-labels-idx1-ubyte.gz";

  /** Safely above the curvature on MNIST, the only set that is run as a workload. */
  private static final double SMOOTHNESS = 50;

  /** The first 50,000 training images, even against odd. */
  public static PublicSet mnist(Path folder) {
    return new PublicSet("MNIST", folder, "mnist/train-images-idx3-ubyte.gz", true);
  }

  public static PublicSet a9a(Path folder) {
    return new PublicSet("a9a", folder, "libsvm/a9a", false);
  }

  public static PublicSet w8a(Path folder) {
    return new PublicSet("w8a", folder, "libsvm/w8a", false);
  }

  public static PublicSet reuters(Path folder) {
    return new PublicSet("Reuters", folder, "libsvm/reuters.trn.bz2", false);
  }

  public static PublicSet farmAds(Path folder) {
    return new PublicSet("farm-ads", folder, "derived/farm-ads.svm.xz", false);
  }

  public static PublicSet news(Path folder) {
    return new PublicSet("news20", folder, "libsvm/news20-multiclass.gz", false);
  }

  public static PublicSet heartScale(Path folder) {
    return new PublicSet("heart_scale", folder, "libsvm/heart_scale", false);
  }

  public Optional<String> missing() {
    return digits ? missing(file, DIGIT_LABELS) : missing(file);
  }

  /** Names the first of these files that the folder lacks. The empty path stands for no folder. */
  public Optional<String> missing(String... files) {
    return Stream.of(files)
        .filter(each -> folder.toString().isEmpty() || !Files.isRegularFile(folder.resolve(each)))
        .findFirst()
        .map(each -> "needs --data DIR with " + each);
  }

  public Path path() {
    return folder.resolve(file);
  }

  @Override
  public Samples load(DataCache cache) {
    DataRequest request =
        digits
            ? DataRequest.ofEvenDigits(path(), folder.resolve(DIGIT_LABELS), 50_000)
            : DataRequest.of(path());

    return cache.keep(request.load(new TargetRun(true, false, 1, 0))).samples();
  }

  @Override
  public double smoothness(int batch) {
    return SMOOTHNESS;
  }
}
