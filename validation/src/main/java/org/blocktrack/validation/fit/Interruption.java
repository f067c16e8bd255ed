package org.blocktrack.validation.fit;

import java.util.concurrent.CountDownLatch;
import org.blocktrack.Solver;

/**
 * Turns Ctrl-C into a cancellation, and holds the JVM until the run has been saved and reported.
 */
final class Interruption implements AutoCloseable {
  private final CountDownLatch finished = new CountDownLatch(1);
  private final Thread hook;

  Interruption(Solver solver) {
    hook = new Thread(() -> cancelAndWait(solver));
    Runtime.getRuntime().addShutdownHook(hook);
  }

  private void cancelAndWait(Solver solver) {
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
