package org.blocktrack.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import org.blocktrack.model.internal.data.MemoryCheck;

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
      return MemoryCheck.lackOfMemory("the run", error);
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
}
