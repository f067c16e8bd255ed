package org.blocktrack.bench.suite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.ExternalPrograms;
import org.blocktrack.bench.peer.ScikitLearn;
import org.blocktrack.bench.workload.PublicSet;

/** Whole commands, from the start of the process to its end. */
final class ProcessSuite {
  /** The launcher names itself in this property. */
  private static final String LAUNCHER = System.getProperty("blocktrack.launcher", "");

  private static final String OTHER = System.getenv().getOrDefault("BLOCKTRACK_BASELINE", "");
  private static final String LIBLINEAR = "liblinear-train";

  private ProcessSuite() {}

  static Suite suite(Path data) {
    PublicSet heart = PublicSet.heartScale(data);
    PublicSet w8a = PublicSet.w8a(data);
    PublicSet a9a = PublicSet.a9a(data);
    List<RowGroup> groups =
        List.of(
            besideBaseline("default", 3.5, List.of()),
            besideBaseline(heart.name(), 3, List.of(path(heart))).unless(heart::missing),
            besideBaseline(
                    "w8a, s-diging",
                    2,
                    List.of(path(w8a), "--method", "s-diging", "--tolerance", "1e-6"))
                .unless(w8a::missing),
            RowGroup.of(
                    "a9a, auto",
                    fit(
                        KernelRows.NAME,
                        LAUNCHER,
                        List.of(
                            path(a9a), "--method", "auto", "--mu", "1/N", "--tolerance", "1e-6")),
                    row(
                            LIBLINEAR,
                            List.of(
                                LIBLINEAR, "-q", "-s", "0", "-e", "1e-5", path(a9a), "/dev/null"))
                        .over(KernelRows.NAME)
                        .withTarget(Target.atLeast(1 / 3.0))
                        .unless(ProcessSuite::missingLiblinear))
                .unless(a9a::missing),
            softmax(PublicSet.mnist(data)));
    String note =
        "Each row is one `fit` in a new process, with the file in the page cache and the start-up"
            + " cache made. The baseline is the launcher that BLOCKTRACK_BASELINE names, and its"
            + " targets are for release 1.0.0.";
    return new Suite("processes", "From the command to its answer", note, 1, 7, groups);
  }

  private static RowGroup softmax(PublicSet mnist) {
    Path folder = Path.of(path(mnist)).resolveSibling("");
    List<String> arguments = new ArrayList<>(List.of(path(mnist)));
    Collections.addAll(
        arguments,
        "--rows 50000 --loss softmax --mu 1e-3 --method auto --tolerance 1e-6".split(" "));
    Collections.addAll(
        arguments,
        "--labels",
        folder.resolve("train-labels-idx1-ubyte.gz").toString(),
        "--test",
        folder.resolve("t10k-images-idx3-ubyte.gz").toString(),
        "--test-labels",
        folder.resolve("t10k-labels-idx1-ubyte.gz").toString());
    RowSpec peer =
        RowSpec.of(
            "scikit-learn",
            _ -> {
              List<String> command = ScikitLearn.softmaxOnMnist(folder);
              return TimedStep.of(() -> run(command)).withNote("%s iterations", command.getLast());
            });
    return RowGroup.of(
        "MNIST, softmax",
        fit(KernelRows.NAME, LAUNCHER, arguments)
            .unless(() -> mnist.missing().or(() -> missing(LAUNCHER))),
        peer.over(KernelRows.NAME)
            .withTarget(Target.atLeast(1))
            .unless(() -> mnist.missing().or(ScikitLearn::missing)));
  }

  private static Optional<String> missing(String launcher) {
    return Optional.of("needs a launcher").filter(_ -> launcher.isEmpty());
  }

  private static String path(PublicSet set) {
    return set.folder().resolve(set.file()).toString();
  }

  private static RowGroup besideBaseline(String name, double speedUp, List<String> arguments) {
    return RowGroup.of(
        name,
        fit(KernelRows.NAME, LAUNCHER, arguments),
        fit("baseline", OTHER, arguments)
            .over(KernelRows.NAME)
            .withTarget(Target.atLeast(speedUp)));
  }

  private static RowSpec fit(String name, String launcher, List<String> arguments) {
    return row(name, Stream.concat(Stream.of(launcher, "fit"), arguments.stream()).toList())
        .unless(() -> missing(launcher));
  }

  private static RowSpec row(String name, List<String> command) {
    return RowSpec.of(name, _ -> TimedStep.of(() -> run(command)));
  }

  private static void run(List<String> command) {
    try {
      ExternalPrograms.run(command);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Optional<String> missingLiblinear() {
    return Optional.of("needs " + LIBLINEAR)
        .filter(_ -> !ExternalPrograms.works("sh", "-c", "command -v " + LIBLINEAR));
  }
}
