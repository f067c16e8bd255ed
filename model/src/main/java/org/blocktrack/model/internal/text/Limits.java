package org.blocktrack.model.internal.text;

/** The largest input that is read. docs/data.md states the same figures. */
public final class Limits {
  public static final int ROWS = 2_000_000_000;
  public static final int FEATURES = 2_000_000_000;
  public static final int NODES = 1 << 20;
  public static final int CLASSES = 10_000;
  public static final int VALUES_IN_A_COLUMN = 1_000_000;
  public static final int LINE_BYTES = 256 << 20;
  public static final long UNPACKED_BYTES = 1L << 40;
  public static final int BLANK_LINES_IN_A_ROW = 1_000_000;
  public static final int LINES_IN_A_QUOTE = 100;

  private Limits() {}
}
