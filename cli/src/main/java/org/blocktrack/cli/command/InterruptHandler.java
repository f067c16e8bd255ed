package org.blocktrack.cli.command;

import java.util.concurrent.CountDownLatch;
import java.util.function.IntSupplier;
import org.blocktrack.Solver;
import org.blocktrack.cli.Failures;

/**
 * Turns Ctrl-C into a cancellation, and holds the JVM until the run has been saved and reported.
 */
final class InterruptHandler implements AutoCloseable {
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook;
  private final Job job;
  private volatile boolean signalled;

  InterruptHandler(Solver solver, Job job) {
    this.job = job;
    hook = new Thread(() -> cancelAndWait(solver));
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /**
   * Runs the work. After a signal its failure is printed here, as the JVM halts once this closes.
   */
  int reporting(IntSupplier work) {
    try {
      return work.getAsInt();
    } catch (RuntimeException failure) {
      if (!signalled) {
        throw failure;
      }
      job.err().println(Failures.message(failure));
      return Failures.status(failure);
    }
  }

  private void cancelAndWait(Solver solver) {
    signalled = true;
    solver.cancel();
    try {
      finished.await();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    finished.countDown();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is already running, and has just been released.
    }
  }
}
