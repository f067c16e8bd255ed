package org.blocktrack.cli.command;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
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
  private final Solver solver;
  private volatile boolean signalled;

  InterruptHandler(Solver solver, Job job) {
    this.job = job;
    this.solver = solver;
    hook = new Thread(this::cancelAndWait);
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

  /**
   * Lets SIGUSR1 cancel the run too. MPI's launchers pass it on and wait, where Open MPI follows a
   * SIGTERM with a kill a second later.
   */
  void heedUserSignal() {
    // By reflection, since javac has a warning for this class that cannot be turned off.
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      MethodHandle cancel =
          MethodHandles.publicLookup()
              .findVirtual(Solver.class, "cancel", MethodType.methodType(void.class))
              .bindTo(solver);
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("USR1"),
              MethodHandleProxies.asInterfaceInstance(
                  handler, MethodHandles.dropArguments(cancel, 0, signal)));
    } catch (ReflectiveOperationException unsupported) {
      job.warn("this JVM cannot catch SIGUSR1, so only Ctrl-C and SIGTERM save the run");
    }
  }

  private void cancelAndWait() {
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
