package org.blocktrack.bench.accuracy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.Method;
import org.blocktrack.Precision;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.harness.Pace;

/** The few settings that met a gap soonest, of all that can meet a small one. */
public record Shortlist(Course course, List<Course.Finish> finishes) {
  private static final int KEPT = 3;
  private static final double FIRST_BUDGET_NANOS = 60e9;
  private static final long SCREENING_NANOS = 700_000_000;

  /** A setting is dropped once it has taken this many times the best time so far. */
  private static final double PATIENCE = 1.5;

  public static Shortlist of(Course course, double gap) {
    List<Course.Finish> finishes = new ArrayList<>();
    double budget = FIRST_BUDGET_NANOS;
    for (Setting setting : screen(course, gap)) {
      Optional<Course.Finish> finish = course.find(setting, gap, budget);
      if (finish.isPresent()) {
        finishes.add(finish.get());
        budget = Math.min(budget, PATIENCE * finish.get().nanos());
      }
    }
    finishes.sort(Comparator.comparingDouble(Course.Finish::nanos));
    return new Shortlist(course, finishes.stream().limit(KEPT).map(course::refine).toList());
  }

  /** Those that meet the gap in a short run. If none does, the one that comes closest. */
  private static List<Setting> screen(Course course, double gap) {
    List<Setting> all = settings();
    course.warmUp(all.getFirst());
    double[] gaps =
        all.stream().mapToDouble(each -> course.gapAfter(each, SCREENING_NANOS)).toArray();
    double bar = Math.max(gap, Arrays.stream(gaps).min().orElseThrow());
    return IntStream.range(0, gaps.length)
        .filter(at -> gaps[at] <= bar)
        .mapToObj(all::get)
        .toList();
  }

  /** Double is tried where float may stall; it is never the faster for the same iterations. */
  private static List<Setting> settings() {
    List<Setting> settings = new ArrayList<>();
    for (int batch : List.of(64, 16, 256, 1_024, 4)) {
      settings.add(new Setting(Method.S_DIGING, 1, batch, Precision.FLOAT));
    }
    for (Method method : List.of(Method.DSGT, Method.AUG_DGM, Method.NETWORK_DANE)) {
      settings.add(new Setting(method, 1, 0, Precision.FLOAT));
    }
    settings.add(new Setting(Method.S_DIGING, 1, 64, Precision.DOUBLE));
    settings.add(new Setting(Method.NETWORK_DANE, 1, 0, Precision.DOUBLE));
    return settings;
  }

  public Contender fastest(int threads) {
    if (finishes.isEmpty()) {
      return Contender.unable("no setting met the gap within a minute");
    }
    return course.contender(
        Pace.fastest(finishes, finish -> course.solve(finish, threads)), threads);
  }
}
