package org.blocktrack.bench.harness;

import java.util.Locale;

/** Something that is ready to be timed, a step at a time. */
public record TimedStep(Runnable step, Runnable release, Details details) {
  public static TimedStep of(Runnable step) {
    return new TimedStep(step, () -> {}, new Details(0, 0, "", true));
  }

  /** One that has nothing to time, and says why. */
  public static TimedStep untimed(String why) {
    return new TimedStep(() -> {}, () -> {}, new Details(0, 0, why, false));
  }

  public TimedStep withRelease(Runnable action) {
    return new TimedStep(step, action, details);
  }

  public TimedStep withBytesMoved(double bytes) {
    return with(new Details(bytes, details.memory(), details.note(), details.timed()));
  }

  public TimedStep withMemory(double memory) {
    return with(new Details(details.bytes(), memory, details.note(), details.timed()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public TimedStep withNote(String format, Object... arguments) {
    String note = String.format(Locale.ROOT, format, arguments);
    return with(new Details(details.bytes(), details.memory(), note, details.timed()));
  }

  private TimedStep with(Details changed) {
    return new TimedStep(step, release, changed);
  }

  /**
   * What a timed step reports besides its time.
   *
   * @param bytes the memory that a step must read and write, or 0 where that has no plain meaning
   * @param memory the resident bytes that it took, or 0 if they were not measured
   * @param timed false if it could not do its job, so that its time means nothing
   */
  public record Details(double bytes, double memory, String note, boolean timed) {}
}
