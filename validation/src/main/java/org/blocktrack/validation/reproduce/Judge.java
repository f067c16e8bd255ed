package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.cli.report.Trace.Point;
import org.blocktrack.validation.reproduce.Verdict.Answer;

/** The tests that each {@link Claim} describes. */
final class Judge {
  private Judge() {}

  static Verdict converges(Ensemble run) {
    double start = run.course(run::gap).getFirst().mean();
    double end = run.finalGap().mean();
    double peak =
        run.course(Point::consensus).stream().mapToDouble(Interval::mean).max().orElseThrow();
    double consensus = run.last(Point::consensus).mean();
    boolean shown = end < 0.01 * start && consensus <= peak / 2;
    return new Verdict(
        shown ? Answer.HOLDS : end < start ? Answer.UNDECIDED : Answer.FAILS,
        "gap %s to %s, consensus %s to %s"
            .formatted(Digits.of(start), Digits.of(end), Digits.of(peak), Digits.of(consensus)));
  }

  static Verdict beats(Results results, Round round, Method rival) {
    return lower(
        graph -> results.of(round, Method.DRBSGT, graph), graph -> results.of(round, rival, graph));
  }

  /** Whether DRBSGT does better in the first setting and round than in the second. */
  static Verdict improves(Results first, Round firstRound, Results second, Round secondRound) {
    return lower(
        graph -> first.of(firstRound, Method.DRBSGT, graph),
        graph -> second.of(secondRound, Method.DRBSGT, graph));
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
    return Digits.of(first.finalGap().mean()) + " against " + Digits.of(second.finalGap().mean());
  }

  static Verdict sameOnBothGraphs(Results results, Round round) {
    List<String> differences =
        Round.METHODS.stream()
            .flatMap(
                method -> {
                  Ensemble ring = results.onRing(round, method);
                  Ensemble complete = results.of(round, method, Graph.COMPLETE);
                  return differ(ring.finalGap(), complete.finalGap())
                      ? Stream.of(method + " on the ring " + gaps(ring, complete))
                      : Stream.empty();
                })
            .toList();
    return new Verdict(
        Answer.of(differences.isEmpty()),
        differences.isEmpty() ? "no method differs" : String.join("; ", differences));
  }

  private static boolean differ(Interval one, Interval other) {
    return Answer.lower(one, other) == Answer.HOLDS || Answer.lower(other, one) == Answer.HOLDS;
  }

  static Verdict blockProgress(Results results) {
    Ensemble blocks = results.onRing(Round.PAPER_ROWS, Method.DRBSGT);
    Ensemble control = results.onRing(Round.CONTROL, Method.DSGT);
    if (blocks.diverged() || control.diverged()) {
      return new Verdict(Answer.UNDECIDED, "a run diverged");
    }
    List<Interval> gaps = blocks.course(blocks::gap);
    double start = gaps.getFirst().mean();
    int index =
        IntStream.range(0, gaps.size())
            .filter(i -> gaps.get(i).mean() <= start / 2)
            .findFirst()
            .orElse(gaps.size() - 1);
    double fall = start - gaps.get(index).mean();
    double controlFall = start - control.course(control::gap).get(index).mean();
    return new Verdict(
        Answer.of(Math.abs(fall - controlFall) <= 0.1 * controlFall),
        "fell by %s against %s in %s iterations"
            .formatted(
                Digits.of(fall),
                Digits.of(controlFall),
                MessageText.number(blocks.paths().getFirst().points().get(index).iteration())));
  }

  static Verdict leadIsTheStep(Results results) {
    Ensemble blocks = results.onRing(Round.PAPER_ROWS, Method.DRBSGT);
    Ensemble whole = results.onRing(Round.PAPER_ROWS, Method.DSGT);
    Ensemble control = results.onRing(Round.CONTROL, Method.DSGT);
    if (Answer.lower(blocks.finalGap(), whole.finalGap()) != Answer.HOLDS) {
      return new Verdict(Answer.UNDECIDED, "there is no lead, " + gaps(blocks, whole));
    }
    return new Verdict(
        Answer.of(Answer.lower(blocks.finalGap(), control.finalGap()) != Answer.HOLDS),
        gaps(blocks, whole) + ", then against " + Digits.of(control.finalGap().mean()));
  }
}
