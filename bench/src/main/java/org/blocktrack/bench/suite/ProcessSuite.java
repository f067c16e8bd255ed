package org.blocktrack.bench.suite;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.ExternalPrograms;
import org.blocktrack.bench.peer.ScikitLearn;
import org.blocktrack.bench.peer.Statistics;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.PublicSet;
import org.blocktrack.cli.data.input.Input;

/** Whole commands, from the start of the process to its end. */
final class ProcessSuite {
  /** The launcher names itself in this property. */
  private static final String LAUNCHER = System.getProperty("blocktrack.launcher", "");

  private static final String BASELINE = System.getenv().getOrDefault("BLOCKTRACK_BASELINE", "");
  private static final String NEEDS_LAUNCHER = "needs to be run by ./blocktrack";
  private static final String ACCURATE = "--method auto --mu 1/N --tolerance 1e-6";
  private static final String LIBLINEAR = "liblinear-train";
  private static final String TEST_IMAGES = "mnist/t10k-images-idx3-ubyte.gz";
  private static final String TEST_LABELS = "mnist/t10k-labels-idx1-ubyte.gz";

  private ProcessSuite() {}

  static Suite suite(Path data) {
    PublicSet heart = PublicSet.heartScale(data);
    PublicSet farmAds = PublicSet.farmAds(data);
    List<RowGroup> groups =
        List.of(
            besideBaseline("default", 1, List.of()),
            besideBaseline(heart.name(), 1, List.of(heart.path().toString()))
                .unless(heart::missing),
            besideBaseline(
                    farmAds.name() + ", auto",
                    2,
                    arguments(farmAds.path(), ACCURATE + " --split by-label"))
                .unless(farmAds::missing),
            besideLiblinear(PublicSet.a9a(data)),
            besideScikitLearn(PublicSet.mnist(data)),
            onNews(PublicSet.news(data)),
            besideGlmnet(PublicSet.reuters(data)));
    String note =
        "Each row is one `fit` in a new process, with the file in the page cache and the start-up"
            + " cache made. The baseline is the launcher that BLOCKTRACK_BASELINE names, and its"
            + " targets are for release 1.1.0.";
    return new Suite("processes", "From the command to its answer", note, 1, 7, groups);
  }

  private static RowGroup besideBaseline(String name, double speedUp, List<String> arguments) {
    RowSpec baseline =
        fit("baseline", BASELINE, _ -> arguments, "needs another launcher in BLOCKTRACK_BASELINE");
    return race(name, arguments, baseline, speedUp);
  }

  private static RowGroup besideLiblinear(PublicSet a9a) {
    // The loosest power of ten at which it meets our gap.
    List<String> train =
        List.of(LIBLINEAR, "-q", "-s", "0", "-e", "1e-4", a9a.path().toString(), "/dev/null");
    RowSpec peer =
        RowSpec.of(LIBLINEAR, _ -> running(train)).unless(ProcessSuite::missingLiblinear);
    return race("a9a, auto", arguments(a9a.path(), ACCURATE), peer, 1 / 3.0).unless(a9a::missing);
  }

  private static RowGroup besideScikitLearn(PublicSet mnist) {
    List<String> arguments =
        arguments(
            mnist.path(), "--rows 50000 --loss softmax --mu 1e-3 --method auto --tolerance 1e-6");
    Collections.addAll(
        arguments,
        "--labels",
        mnist.folder().resolve(PublicSet.DIGIT_LABELS).toString(),
        "--test",
        mnist.folder().resolve(TEST_IMAGES).toString(),
        "--test-labels",
        mnist.folder().resolve(TEST_LABELS).toString());
    RowSpec peer =
        RowSpec.of(
            "scikit-learn",
            _ -> {
              List<String> command = ScikitLearn.softmaxOnMnist(mnist.folder().resolve("mnist"));
              return running(command).withNote("%s iterations", command.getLast());
            });
    return race("MNIST, softmax", arguments, peer.unless(ScikitLearn::missing), 1)
        .unless(() -> mnist.missing().or(() -> mnist.missing(TEST_IMAGES, TEST_LABELS)));
  }

  private static RowGroup onNews(PublicSet news) {
    List<RowSpec> specs = new ArrayList<>();
    specs.add(ours(arguments(news.path(), ACCURATE + " --loss softmax --split by-label")));
    for (String solver : List.of("newton-cg", "lbfgs")) {
      RowSpec peer =
          RowSpec.of(
              "scikit-learn " + solver,
              _ -> {
                List<String> command = ScikitLearn.softmaxOnNews(news.path(), solver);
                return running(command).withNote("tol %s", command.getLast());
              });
      specs.add(
          peer.unless(ScikitLearn::missing).over(KernelRows.NAME).withTarget(Target.atLeast(1)));
    }
    return RowGroup.of(news.name() + ", softmax", specs).unless(news::missing);
  }

  private static RowGroup besideGlmnet(PublicSet set) {
    String options = "--loss squared --free-intercept --mu 0 --tune l1";
    RowSpec ours =
        fit(
            KernelRows.NAME,
            LAUNCHER,
            cache -> arguments(unpacked(set, cache), options),
            NEEDS_LAUNCHER);
    RowSpec peer =
        RowSpec.of(
            "cv.glmnet",
            cache -> {
              List<String> command = Statistics.crossValidation(unpacked(set, cache));
              return running(command).withNote("threshold %s", command.getLast());
            });
    return RowGroup.of(
            set.name() + ", lasso path",
            ours,
            peer.unless(Statistics::missingGlmnet)
                .over(KernelRows.NAME)
                .withTarget(Target.atLeast(0.5)))
        .unless(set::missing);
  }

  /** So that neither tool is timed on unpacking. */
  private static Path unpacked(PublicSet set, DataCache cache) {
    return cache.once(
        set.path(),
        Path.class,
        () -> {
          try (Input input = Input.of(set.path());
              InputStream text = input.open()) {
            Path file = Files.createTempFile("blocktrack-", ".svm");
            file.toFile().deleteOnExit();
            Files.copy(text, file, StandardCopyOption.REPLACE_EXISTING);
            return file;
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static RowSpec ours(List<String> arguments) {
    return fit(KernelRows.NAME, LAUNCHER, _ -> arguments, NEEDS_LAUNCHER);
  }

  /** Our fit, and a peer that should take at least so many times as long. */
  private static RowGroup race(String name, List<String> arguments, RowSpec peer, double speedUp) {
    return RowGroup.of(
        name, ours(arguments), peer.over(KernelRows.NAME).withTarget(Target.atLeast(speedUp)));
  }

  private static List<String> arguments(Path file, String options) {
    List<String> arguments = new ArrayList<>(List.of(file.toString()));
    Collections.addAll(arguments, options.split(" "));
    return arguments;
  }

  private static RowSpec fit(
      String name, String launcher, Function<DataCache, List<String>> arguments, String need) {
    return RowSpec.of(
            name,
            cache -> {
              // Or the first runs would be timed beside the making of the start-up cache.
              boolean _ = ExternalPrograms.works(launcher, "cache");
              return running(
                  Stream.concat(Stream.of(launcher, "fit"), arguments.apply(cache).stream())
                      .toList());
            })
        .unless(() -> Optional.of(need).filter(_ -> launcher.isEmpty()));
  }

  private static TimedStep running(List<String> command) {
    return TimedStep.of(
        () -> {
          try {
            ExternalPrograms.run(command);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        });
  }

  private static Optional<String> missingLiblinear() {
    return Optional.of("needs " + LIBLINEAR)
        .filter(_ -> !ExternalPrograms.works("sh", "-c", "command -v " + LIBLINEAR));
  }
}
