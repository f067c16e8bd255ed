package org.blocktrack.cli.data.format;

/** A row that cannot be used. The reader has moved past it, so reading can go on. */
public final class BadRowException extends Exception {
  private static final long serialVersionUID = 1;

  public BadRowException(String problemAndMend) {
    super(problemAndMend, null, false, false);
  }
}
