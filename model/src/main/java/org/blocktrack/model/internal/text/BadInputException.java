package org.blocktrack.model.internal.text;

/** Input that the user must mend. The message names the file, line or option, and the mend. */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  private String publicReason = "";

  public BadInputException(String message) {
    super(message);
  }

  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }

  public static void unless(boolean condition, String message) {
    if (!condition) {
      throw new BadInputException(message);
    }
  }

  /** Adds a wording that quotes no data, for the other sites of a study. Returns this. */
  public BadInputException inPublic(String clause) {
    publicReason = clause;
    return this;
  }

  public String publicReason() {
    return publicReason;
  }
}
