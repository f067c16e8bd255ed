package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.blocktrack.Cluster;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.text.BadInputException;

/** The processes of a run: this one, or several ranks. Only rank 0 speaks. */
record Job(Ranks ranks, PrintWriter out, PrintWriter err) {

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
    return ranks.rank() == 0;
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
