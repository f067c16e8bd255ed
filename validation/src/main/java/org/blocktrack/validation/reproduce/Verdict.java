package org.blocktrack.validation.reproduce;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.blocktrack.cli.report.Interval;

/** What the runs say of a claim in one case, with the figures that say it. */
record Verdict(Answer answer, String evidence) {
  /** Undecided covers both too little evidence and too short a run. */
  enum Answer {
    HOLDS,
    FAILS,
    TIE,
    UNDECIDED;

    static Answer of(boolean holds) {
      return holds ? HOLDS : FAILS;
    }

    /** Whether the first gap is the lower. Means within 5% are a tie, however sure. */
    static Answer lower(Interval first, Interval second) {
      if (Math.max(first.mean(), second.mean()) < 1.05 * Math.min(first.mean(), second.mean())) {
        return TIE;
      }
      return first.below(second) ? HOLDS : second.below(first) ? FAILS : UNDECIDED;
    }

    static Answer unanimous(Collection<Answer> answers) {
      List<Answer> different = answers.stream().distinct().toList();
      return different.size() == 1 ? different.getFirst() : UNDECIDED;
    }

    String id() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  @Override
  public String toString() {
    return answer.id() + ": " + evidence;
  }
}
