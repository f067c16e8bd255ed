package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.blocktrack.Cluster;
import org.blocktrack.Ranks;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.model.internal.data.Consent;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * The processes of a run: this one, several ranks of which only rank 0 speaks, or the sites of a
 * study, which all do.
 */
record Job(Ranks ranks, PrintWriter out, PrintWriter err, @Nullable Site site) {
  /**
   * What a study gives one of its sites.
   *
   * @param stages is told what the messages from now on are about
   * @param wantsTable whether any site writes a table of coefficients
   */
  record Site(Topology topology, Consent consent, Consumer<String> stages, boolean wantsTable) {}

  Job(Ranks ranks, PrintWriter out, PrintWriter err) {
    this(ranks, out, err, null);
  }

  void begin(String stage) {
    if (site != null) {
      site.stages.accept(stage);
    }
  }

  /** A job of this process alone. */
  static Job alone(PrintWriter out, PrintWriter err) {
    Job job = new Job(Ranks.alone(), out, err);
    if (Cluster.leadsAJob()) {
      job.warn("mpirun started several processes, and each runs alone; only fit --mpi joins them");
    }
    return job;
  }

  /** Refuses an input whose bytes would reach one rank, while the others waited for ever. */
  void requireReadableByAll(Path input) {
    if (ranks.size() > 1 && isSharedStream(input)) {
      throw new BadInputException(
          "with --mpi every rank reads %s, and a stream reaches only one; save it to a file"
              .formatted(input.toString().equals("-") ? "standard input" : input));
    }
  }

  private static boolean isSharedStream(Path input) {
    String name = input.toString();
    // Any other descriptor was opened for this rank, as by the shell's <(...).
    return name.matches("-|/dev/stdin|/(dev|proc/self)/fd/0")
        || (!name.matches("/(dev|proc/self)/fd/\\d+")
            && Files.exists(input)
            && !Files.isRegularFile(input)
            && !Files.isDirectory(input));
  }

  boolean leads() {
    return ranks.rank() == 0 || site != null;
  }

  /** The largest of the ranks' values, so that a clock or a disk decides alike for all. */
  long agree(long own) {
    return Difference.texts(ranks, Long.toString(own)).stream()
        .mapToLong(Long::parseLong)
        .max()
        .orElseThrow();
  }

  void warn(String message) {
    err.println("warning: " + message);
  }
}
