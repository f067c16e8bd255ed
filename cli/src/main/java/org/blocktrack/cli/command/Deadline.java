package org.blocktrack.cli.command;

import java.util.function.DoubleConsumer;
import org.blocktrack.RunObserver;
import org.blocktrack.Solver;

/** Cancels a run once so many seconds have passed since this was made. */
final class Deadline implements RunObserver {
  private final long startNanos = System.nanoTime();
  private final double seconds;
  private final DoubleConsumer shareUsed;

  Deadline(double seconds, DoubleConsumer shareUsed) {
    this.seconds = seconds;
    this.shareUsed = shareUsed;
  }

  @Override
  public long observe(Solver solver) {
    double passed = (System.nanoTime() - startNanos) / 1e9;
    shareUsed.accept(passed / seconds);
    if (passed >= seconds) {
      solver.cancel();
    }
    return 1;
  }
}
