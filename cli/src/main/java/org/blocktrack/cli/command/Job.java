package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import org.blocktrack.Cluster;
import org.blocktrack.SolverBuilder;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.data.Ranks;
import org.blocktrack.internal.exchange.Launcher;
import org.jspecify.annotations.Nullable;

/** The processes of a run: this one, or the ranks of an MPI job. Only rank 0 speaks. */
record Job(@Nullable Cluster cluster, PrintWriter out, PrintWriter err) implements Ranks {
  /** Other ranks hold their error back this long, since it is mostly rank 0's too. */
  private static final long ERROR_DELAY_NANOS = 1_000_000_000;

  /** Runs the work on this rank. An error ends all ranks with its message and status. */
  static int overMpi(PrintWriter out, PrintWriter err, ToIntFunction<Job> work) {
    AtomicInteger status = new AtomicInteger();
    NativeOutput chatter = new NativeOutput();
    chatter.divert();
    try {
      Cluster.run(
          cluster -> {
            chatter.restore();
            status.set(onRank(cluster, out, err, work));
            out.flush();
            chatter.divert();
          });
    } finally {
      chatter.restore();
    }
    return status.get();
  }

  private static int onRank(
      Cluster cluster, PrintWriter out, PrintWriter err, ToIntFunction<Job> work) {
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    Job job = cluster.rank() == 0 ? new Job(cluster, out, err) : new Job(cluster, silent, silent);
    if (cluster.size() == 1) {
      job.warn(
          "--mpi found only one rank. For more, start the command with the mpirun of the MPI"
              + " library in use, which BLOCKTRACK_MPI_LIBRARY can name");
      return work.applyAsInt(job);
    }
    try {
      return work.applyAsInt(job);
    } catch (RuntimeException | Error failure) {
      LockSupport.parkNanos(cluster.rank() == 0 ? 0 : ERROR_DELAY_NANOS);
      cluster.abort(Failures.status(failure), Failures.message(failure));
      return Failures.status(failure);
    }
  }

  /** A job of this process alone. */
  static Job alone(PrintWriter out, PrintWriter err) {
    Job job = new Job(null, out, err);
    if (Launcher.CURRENT.leadsAnMpiJob()) {
      job.warn("mpirun started several processes, and each runs alone; only fit --mpi joins them");
    }
    return job;
  }

  /** Refuses an input whose bytes would reach one rank, while the others waited for ever. */
  void requireReadableByAll(Path input) {
    if (size() > 1 && isSharedStream(input)) {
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

  @Override
  public int rank() {
    return cluster == null ? 0 : cluster.rank();
  }

  @Override
  public int size() {
    return cluster == null ? 1 : cluster.size();
  }

  @Override
  public List<byte[]> allGather(byte[] own) {
    return cluster == null ? List.of(own) : cluster.allGather(own);
  }

  boolean leads() {
    return rank() == 0;
  }

  /**
   * The largest of the ranks' values, so that what depends on a clock or a disk is decided alike.
   */
  long agree(long own) {
    return allGather(ByteBuffer.allocate(Long.BYTES).putLong(own).array()).stream()
        .mapToLong(bytes -> ByteBuffer.wrap(bytes).getLong())
        .max()
        .orElseThrow();
  }

  /** Refuses ranks whose options differ, before they would take different turns. */
  void requireSame(String options) {

    firstDifference(options)
        .ifPresent(
            found -> {
              throw new BadInputException(
                  "the ranks disagree: one has %s, and another %s; give all the same options"
                      .formatted(found.first(), found.other()));
            });
  }

  SolverBuilder spread(SolverBuilder builder) {
    return cluster == null ? builder : builder.cluster(cluster);
  }

  void warn(String message) {
    err.println("warning: " + message);
  }
}
