package org.blocktrack.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.function.ToIntBiFunction;
import org.apache.commons.io.output.ProxyOutputStream;
import org.jspecify.annotations.Nullable;

/** Runs a command on the process's own streams, so that its result arrives whole or it fails. */
public final class StandardStreams {
  private StandardStreams() {}

  /** Keeps the failure that a {@link PrintWriter} would swallow. */
  private static final class Watched extends ProxyOutputStream {
    private @Nullable IOException failure;

    Watched() {
      super(new FileOutputStream(FileDescriptor.out));
    }

    @Override
    protected void handleIOException(IOException cause) {
      failure = cause;
    }
  }

  /**
   * Results are UTF-8 whatever the locale, since another encoding may print two labels alike.
   *
   * @param command takes standard output and standard error, and returns the exit status
   */
  public static int run(ToIntBiFunction<PrintWriter, PrintWriter> command) {
    var results = new Watched();
    var out = new PrintWriter(results, true, StandardCharsets.UTF_8);
    Charset locale = System.err.charset();
    var err =
        new PrintWriter(
            System.err,
            true,
            locale.equals(StandardCharsets.US_ASCII) ? StandardCharsets.UTF_8 : locale);
    int status = command.applyAsInt(out, err);
    out.flush();
    // A reader such as head closes the pipe once it has what it wants.
    if (results.failure == null || "Broken pipe".equals(results.failure.getMessage())) {
      return status;
    }
    err.println(
        "Standard output could not be written ("
            + results.failure.getMessage()
            + "); free some space, or write elsewhere");
    return Failures.BAD_INPUT;
  }
}
