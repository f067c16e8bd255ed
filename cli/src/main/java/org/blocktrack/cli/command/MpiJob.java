package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import org.blocktrack.Cluster;
import org.blocktrack.cli.Failures;

/** Runs a job on the ranks that mpirun started. */
final class MpiJob {
  /** Other ranks hold their error back this long, since it is mostly rank 0's too. */
  private static final long ERROR_DELAY_NANOS = 1_000_000_000;

  private MpiJob() {}

  /** Runs the work on this rank. An error ends all ranks with its message and status. */
  static int run(PrintWriter out, PrintWriter err, ToIntFunction<Job> work) {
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
    Job job =
        cluster.rank() == 0
            ? new Job(cluster.ranks(), out, err)
            : new Job(cluster.ranks(), silent, silent);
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
}
