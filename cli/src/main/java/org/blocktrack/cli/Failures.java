package org.blocktrack.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;

/** Turns an exception into one message and an exit status. */
public final class Failures {
  public static final int FAILED = 1;
  public static final int BAD_INPUT = 2;

  private Failures() {}

  public static int status(Throwable failure) {
    return failure instanceof IllegalArgumentException
            || failure instanceof IOException
            || failure instanceof UncheckedIOException
            || failure instanceof OutOfMemoryError
        ? BAD_INPUT
        : FAILED;
  }

  /** Only a fault of the program itself comes with its stack trace. */
  public static String message(Throwable failure) {
    if (failure instanceof OutOfMemoryError error) {
      return lackOfMemory("the run", error);
    }
    if (failure instanceof IOException) {
      return "A file could not be used: "
          + failure
          + ". Check the path, its permissions and the free space.";
    }
    if (status(failure) == BAD_INPUT || failure instanceof ArithmeticException) {
      return String.valueOf(failure.getMessage());
    }
    StringWriter trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    return trace.toString();
  }

  /** Tells the heap from the rest, since a larger heap only takes memory from that. */
  public static String lackOfMemory(String name, OutOfMemoryError error) {
    String cause = String.valueOf(error.getMessage());
    return cause.matches("(?s).*(heap|GC overhead|array).*")
        ? "%s needs more than the Java heap of %s; raise it with -Xmx in BLOCKTRACK_JAVA_OPTS"
            .formatted(name, (Runtime.getRuntime().maxMemory() >> 20) + " MiB")
        : "%s needs more memory outside the Java heap than the system gives (%s); raise any limit such as ulimit -v, or use fewer rows"
            .formatted(name, cause);
  }
}
