package org.blocktrack.cli;

import java.io.PrintWriter;
import java.util.Locale;

/** Progress on standard error: a bar on a terminal, and a line now and then anywhere else. */
public final class Progress implements AutoCloseable {
  private static final int BAR = 20;
  private static final int LINE = 76;
  private static final long REDRAW_NANOS = 100_000_000;
  private static final long LOG_NANOS = 10_000_000_000L;

  private final PrintWriter err;
  private final String title;

  /** The launcher tells whether standard error is a terminal, which Java cannot. */
  private final boolean terminal = Boolean.getBoolean("blocktrack.terminal");

  private long shownAt = System.nanoTime();
  private boolean drawn;

  public Progress(PrintWriter err, String title) {
    this.err = err;
    this.title = title;
  }

  /** Cheap to call often. The fraction runs from 0 to 1. */
  public synchronized void update(double fraction, String note) {
    if (System.nanoTime() - shownAt >= (terminal ? REDRAW_NANOS : LOG_NANOS)) {
      show(fraction, note);
    }
  }

  private void show(double fraction, String note) {
    shownAt = System.nanoTime();
    double done = Double.isNaN(fraction) ? 0 : Math.clamp(fraction, 0, 1);
    int filled = (int) (done * BAR);
    String bar = terminal ? " [" + "#".repeat(filled) + "-".repeat(BAR - filled) + "]" : ":";
    String line = String.format(Locale.ROOT, "%s%s %3d%% %s", title, bar, (int) (100 * done), note);
    err.print(
        terminal
            ? "\r" + (line + " ".repeat(LINE)).substring(0, LINE)
            : line + System.lineSeparator());
    err.flush();
    drawn = terminal;
  }

  @Override
  public synchronized void close() {
    if (drawn) {
      err.print("\r" + " ".repeat(LINE) + "\r");
      err.flush();
    }
  }
}
