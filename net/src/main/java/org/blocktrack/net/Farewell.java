package org.blocktrack.net;

/**
 * Why a member left, or why this one cannot go on. The reason is a whole sentence that names the
 * member to blame.
 */
record Farewell(long kind, String reason) {
  static final long DONE = 0;
  private static final long FAILED = 1;

  /** The members disagree, or one does not consent. */
  static final long REFUSED = 2;

  static Farewell failed(String reason) {
    return new Farewell(FAILED, reason);
  }
}
