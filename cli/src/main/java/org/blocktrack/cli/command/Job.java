package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToIntFunction;
import org.blocktrack.Cluster;
import org.blocktrack.SolverBuilder;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.data.Ranks;
import org.jspecify.annotations.Nullable;

/** The processes of a run: this one, or the ranks of an MPI job. Only rank 0 speaks. */
record Job(@Nullable Cluster cluster, PrintWriter out, PrintWriter err) implements Ranks {
  /** Other ranks hold their error back this long, since it is mostly rank 0's too. */
  private static final long ERROR_DELAY_NANOS = 1_000_000_000;

  /** Runs the work on this rank. An error ends all ranks with its message and status. */
  static int overMpi(PrintWriter out, PrintWriter err, ToIntFunction<Job> work) {
    AtomicInteger status = new AtomicInteger();
    Cluster.run(
        cluster -> {
          PrintWriter silent = new PrintWriter(Writer.nullWriter());
          try {
            status.set(
                work.applyAsInt(
                    cluster.rank() == 0
                        ? new Job(cluster, out, err)
                        : new Job(cluster, silent, silent)));
          } catch (RuntimeException | Error failure) {
            if (cluster.size() == 1) {
              throw failure;
            }
            LockSupport.parkNanos(cluster.rank() == 0 ? 0 : ERROR_DELAY_NANOS);
            cluster.abort(Failures.status(failure), Failures.message(failure));
          }
        });
    return status.get();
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

  SolverBuilder spread(SolverBuilder builder) {
    return cluster == null ? builder : builder.cluster(cluster);
  }

  void warn(String message) {
    err.println("warning: " + message);
  }
}
