package org.blocktrack.cli.command;

import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Interval;
import org.blocktrack.model.internal.text.MessageText;

/** Says in a sentence or two who won a comparison. */
record Winner(List<Trials> entrants, boolean oneProblem) {
  /** Single times that differ by less than this factor may only show the machine's noise. */
  private static final double CLOSE = 1.15;

  /** Whether any entrant always reached its tolerance, so that the clock decides. */
  boolean byTime() {
    return !finishers().isEmpty();
  }

  private List<Trials> finishers() {
    return where(trial -> trial.stop() == Stop.CONVERGED);
  }

  private List<Trials> where(Predicate<Trial> ofAll) {
    return entrants.stream().filter(entrant -> entrant.all().stream().allMatch(ofAll)).toList();
  }

  /** What must be added where an entrant reached the tolerance only in some trials. */
  private String always() {
    boolean sometimes =
        entrants.stream()
            .anyMatch(
                entrant ->
                    entrant.all().stream()
                            .map(trial -> trial.stop() == Stop.CONVERGED)
                            .distinct()
                            .count()
                        > 1);
    return sometimes ? " in every trial" : "";
  }

  String sentence() {
    if (!byTime()) {
      return nearest();
    }
    boolean modelled = entrants.getFirst().first().onLinks().isPresent();
    return soonest("seconds", " reached the tolerance")
        + (modelled ? " On the modelled links, " + soonest(LinkModel.KEY, " would reach it") : "");
  }

  private String soonest(String key, String verb) {
    List<Trials> ranked =
        finishers().stream()
            .sorted(Comparator.comparingDouble(entrant -> entrant.interval(key).mean()))
            .toList();
    Interval first = ranked.getFirst().interval(key);
    String name = ranked.getFirst().name();
    String time = " in " + MessageText.brief(first.mean()) + " s";
    if (ranked.size() == 1) {
      return name + (entrants.size() > 1 ? " alone" : "") + verb + always() + time + ".";
    }
    Interval second = ranked.get(1).interval(key);
    double ratio = second.mean() / first.mean();
    return name
        + verb
        + " first,"
        + time
        + (ratio < CLOSE || !first.below(second)
            ? ", but too narrowly to tell it from " + ranked.get(1).name() + "."
            : ", and the next, %s, in %s times that."
                .formatted(ranked.get(1).name(), MessageText.brief(ratio)));
  }

  private String nearest() {
    boolean gaps = entrants.stream().allMatch(entrant -> entrant.optimum().isPresent());
    List<Trials> ranked =
        where(trial -> trial.result().leavesAModel() && Double.isFinite(trial.number("objective")))
            .stream()
            .sorted(
                Comparator.comparingDouble(entrant -> gaps ? excess(entrant) : objective(entrant)))
            .toList();
    if (ranked.isEmpty() || !(gaps || oneProblem)) {
      return ranked.isEmpty()
          ? "No run ended with a model, so none won."
          : "The runs have different problems and no tolerance was reached"
              + always()
              + ", so none won.";
    }
    Trials first = ranked.getFirst();
    String start =
        !always().isEmpty()
            ? "No method reached the tolerance" + always() + ". "
            : first.first().result().succeeded() ? "" : "No run reached the tolerance. ";
    long exact = ranked.stream().filter(entrant -> gaps && excess(entrant) == 0).count();
    if (exact > 1) {
      return start
          + ranked.stream().limit(exact).map(Trials::name).collect(Collectors.joining(" and "))
          + " ended too near the optimum to be told apart.";
    }
    return start
        + first.name()
        + (gaps ? " ended nearest the optimum" : " ended with the lowest objective")
        + (gaps && exact == 0 ? ", at a gap of " + MessageText.brief(excess(first)) + "," : "")
        + " after "
        + MessageText.count(Math.round(first.interval("iterations").mean()), "iteration")
        + ".";
  }

  private static double objective(Trials entrant) {
    return entrant.interval("objective").mean();
  }

  /** It is 0 where the gap is too small to be known. */
  private static double excess(Trials entrant) {
    double gap = Trial.gap(entrant.optimum(), objective(entrant));
    return Double.isNaN(gap) ? 0 : gap;
  }
}
