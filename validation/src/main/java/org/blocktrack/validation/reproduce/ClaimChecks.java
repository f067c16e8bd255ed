package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.cli.report.Trace.Point;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.validation.reproduce.Verdict.Answer;

/** The tests that each {@link Claim} describes. */
final class ClaimChecks {
  private ClaimChecks() {}

  static Verdict converges(Ensemble run) {
    double start = run.intervals(run::gap).getFirst().mean();
    double end = run.finalGap().mean();
    double peak =
        run.intervals(Point::consensus).stream().mapToDouble(Interval::mean).max().orElseThrow();
    double consensus = run.last(Point::consensus).mean();
    boolean shown = end < 0.01 * start && consensus <= peak / 2;
    return new Verdict(
        shown ? Answer.HOLDS : end < start ? Answer.UNDECIDED : Answer.FAILS,
        "gap %s to %s, consensus %s to %s"
            .formatted(
                NumberText.of(start),
                NumberText.of(end),
                NumberText.of(peak),
                NumberText.of(consensus)));
  }

  static Verdict beats(SettingResults results, Comparison comparison, Method opponent) {
    return lower(
        graph -> results.of(comparison, Method.DRBSGT, graph),
        graph -> results.of(comparison, opponent, graph));
  }

  /** Whether DRBSGT does better in the first setting and comparison than in the second. */
  static Verdict improves(
      SettingResults first,
      Comparison firstComparison,
      SettingResults second,
      Comparison secondComparison) {
    return lower(
        graph -> first.of(firstComparison, Method.DRBSGT, graph),
        graph -> second.of(secondComparison, Method.DRBSGT, graph));
  }

  private static Verdict lower(Function<Graph, Ensemble> first, Function<Graph, Ensemble> second) {
    return new Verdict(
        Answer.unanimous(
            Stream.of(Graph.values())
                .map(g -> Answer.lower(first.apply(g).finalGap(), second.apply(g).finalGap()))
                .toList()),
        gaps(first.apply(Graph.RING), second.apply(Graph.RING)));
  }

  private static String gaps(Ensemble first, Ensemble second) {
    return NumberText.of(first.finalGap().mean())
        + " against "
        + NumberText.of(second.finalGap().mean());
  }

  static Verdict sameOnBothGraphs(SettingResults results, Comparison comparison) {
    List<String> differences =
        Comparison.METHODS.stream()
            .flatMap(
                method -> {
                  Ensemble ring = results.onRing(comparison, method);
                  Ensemble complete = results.of(comparison, method, Graph.COMPLETE);
                  return differ(ring.finalGap(), complete.finalGap())
                      ? Stream.of(method + " on the ring " + gaps(ring, complete))
                      : Stream.empty();
                })
            .toList();
    boolean diverged =
        Comparison.METHODS.stream()
            .anyMatch(
                method ->
                    results.onRing(comparison, method).diverged()
                        || results.of(comparison, method, Graph.COMPLETE).diverged());
    if (diverged && differences.isEmpty()) {
      return new Verdict(Answer.UNDECIDED, "a run diverged");
    }
    return new Verdict(
        Answer.of(differences.isEmpty()),
        differences.isEmpty() ? "no method differs" : String.join("; ", differences));
  }

  private static boolean differ(Interval one, Interval other) {
    return Answer.lower(one, other) == Answer.HOLDS || Answer.lower(other, one) == Answer.HOLDS;
  }

  static Verdict blockProgress(SettingResults results) {
    Ensemble blocks = results.onRing(Comparison.PAPER_ROWS, Method.DRBSGT);
    Ensemble control = results.onRing(Comparison.CONTROL, Method.DSGT);
    if (blocks.diverged() || control.diverged()) {
      return new Verdict(Answer.UNDECIDED, "a run diverged");
    }
    List<Interval> gaps = blocks.intervals(blocks::gap);
    double start = gaps.getFirst().mean();
    int index =
        IntStream.range(0, gaps.size())
            .filter(i -> gaps.get(i).mean() <= start / 2)
            .findFirst()
            .orElse(gaps.size() - 1);
    double fall = start - gaps.get(index).mean();
    double controlFall = start - control.intervals(control::gap).get(index).mean();
    return new Verdict(
        Answer.of(Math.abs(fall - controlFall) <= 0.1 * controlFall),
        "fell by %s against %s in %s iterations"
            .formatted(
                NumberText.of(fall),
                NumberText.of(controlFall),
                MessageText.number(blocks.paths().getFirst().points().get(index).iteration())));
  }

  static Verdict leadIsTheStep(SettingResults results) {
    Ensemble blocks = results.onRing(Comparison.PAPER_ROWS, Method.DRBSGT);
    Ensemble whole = results.onRing(Comparison.PAPER_ROWS, Method.DSGT);
    Ensemble control = results.onRing(Comparison.CONTROL, Method.DSGT);
    if (Answer.lower(blocks.finalGap(), whole.finalGap()) != Answer.HOLDS) {
      return new Verdict(Answer.UNDECIDED, "there is no lead, " + gaps(blocks, whole));
    }
    return new Verdict(
        Answer.of(Answer.lower(blocks.finalGap(), control.finalGap()) != Answer.HOLDS),
        gaps(blocks, whole) + ", then against " + NumberText.of(control.finalGap().mean()));
  }
}
