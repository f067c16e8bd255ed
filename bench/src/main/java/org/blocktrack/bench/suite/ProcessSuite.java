package org.blocktrack.bench.suite;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.ExternalPrograms;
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
                .unless(a9a::missing));
    String note =
        "Each row is one `fit` in a new process, with the file in the page cache and the start-up"
            + " cache made. The baseline is the launcher that BLOCKTRACK_BASELINE names, and its"
            + " targets are for release 1.0.0.";
    return new Suite("processes", "From the command to its answer", note, 1, 7, groups);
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
        .unless(() -> Optional.of("needs a launcher").filter(_ -> launcher.isEmpty()));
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
