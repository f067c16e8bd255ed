package org.blocktrack.bench.harness;

import java.util.Locale;

/** Something that is ready to be timed, a step at a time. */
public record Contender(Runnable step, Runnable release, Details facts) {
  public static Contender of(Runnable step) {
    return new Contender(step, () -> {}, new Details(0, 0, "", true));
  }

  /** One that has nothing to time, and says why. */
  public static Contender unable(String why) {
    return new Contender(() -> {}, () -> {}, new Details(0, 0, why, false));
  }

  public Contender releasing(Runnable action) {
    return new Contender(step, action, facts);
  }

  public Contender moving(double bytes) {
    return with(new Details(bytes, facts.memory(), facts.note(), facts.timed()));
  }

  public Contender holding(double memory) {
    return with(new Details(facts.bytes(), memory, facts.note(), facts.timed()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public Contender noting(String format, Object... arguments) {
    String note = String.format(Locale.ROOT, format, arguments);
    return with(new Details(facts.bytes(), facts.memory(), note, facts.timed()));
  }

  private Contender with(Details changed) {
    return new Contender(step, release, changed);
  }

  /**
   * What a contender reports besides its time.
   *
   * @param bytes the memory that a step must read and write, or 0 where that has no plain meaning
   * @param memory the resident bytes that it took, or 0 if they were not measured
   * @param timed false if it could not do its job, so that its time means nothing
   */
  public record Details(double bytes, double memory, String note, boolean timed) {}
}
