package org.blocktrack.bench.rig;

import java.util.Locale;

/** Something that is ready to be timed, a step at a time. */
public record Contender(Runnable step, Runnable release, Facts facts) {
  public static Contender of(Runnable step) {
    return new Contender(step, () -> {}, new Facts(0, 0, "", true));
  }

  /** One that has nothing to time, and says why. */
  public static Contender unable(String why) {
    return new Contender(() -> {}, () -> {}, new Facts(0, 0, why, false));
  }

  public Contender releasing(Runnable action) {
    return new Contender(step, action, facts);
  }

  public Contender moving(double bytes) {
    return with(new Facts(bytes, facts.memory(), facts.note(), facts.timed()));
  }

  public Contender holding(double memory) {
    return with(new Facts(facts.bytes(), memory, facts.note(), facts.timed()));
  }

  @SuppressWarnings("AnnotateFormatMethod")
  public Contender noting(String format, Object... arguments) {
    String note = String.format(Locale.ROOT, format, arguments);
    return with(new Facts(facts.bytes(), facts.memory(), note, facts.timed()));
  }

  private Contender with(Facts changed) {
    return new Contender(step, release, changed);
  }
}
