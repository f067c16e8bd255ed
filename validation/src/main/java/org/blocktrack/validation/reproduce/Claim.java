package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.blocktrack.Method;

/** The paper's stated insights, then three claims of ours that explain the outcome. */
enum Claim {
  CONVERGES(
      "DRBSGT converges",
      "It holds if on the ring the gap ends below 1% of its start and the consensus error below"
          + " half its peak, and fails if the gap ends no lower than it began."),
  BEATS_DSGT("DRBSGT beats DSGT", Claim.BY_INTERVALS),
  BEATS_ATC("DRBSGT beats ATC", Claim.BY_INTERVALS),
  MORE_ATTRIBUTES(
      "More attributes help DRBSGT",
      Claim.BY_INTERVALS
          + " The two sets also differ in data and iterations, so no answer isolates the number of"
          + " attributes. It needs MNIST."),
  MORE_AGENTS(
      "More agents help DRBSGT",
      Claim.BY_INTERVALS
          + " Both make the same iterations, so twice the agents do twice the work."),
  SAME_ON_BOTH_GRAPHS(
      "The graph does not matter",
      "It holds if for every method the final gaps on the two graphs have overlapping intervals, or"
          + " means within 5%."),
  BLOCK_PROGRESS(
      "A block iteration makes 1/b of the progress",
      "DSGT with the paper's steps ÷ b should follow DRBSGT. It holds if on the ring their"
          + " objectives have fallen equally far, within 10%, when DRBSGT has halved its gap or"
          + " ended."),
  LEAD_IS_THE_STEP(
      "DRBSGT's lead is only its smaller step",
      "Where DRBSGT beats DSGT on the ring, it holds if DSGT with its steps ÷ b is no longer"
          + " beaten."),
  TUNING_HELPS(
      "The paper's steps are not DRBSGT's best",
      "DRBSGT with tuned steps, against the paper's. " + Claim.BY_INTERVALS);

  private static final String BY_INTERVALS =
      "Final gaps whose means are within 5% are a tie. Otherwise it holds if the interval is wholly"
          + " lower, and fails if it is wholly higher. Both graphs must agree. The figures are the"
          + " mean gaps on the ring.";

  final String statement;
  final String test;

  Claim(String statement, String test) {
    this.statement = statement;
    this.test = test;
  }

  String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  boolean fromThePaper() {
    return compareTo(BLOCK_PROGRESS) < 0;
  }

  List<Comparison> comparisons() {
    return switch (this) {
      case BLOCK_PROGRESS, LEAD_IS_THE_STEP -> List.of(Comparison.PAPER_ROWS);
      case TUNING_HELPS -> List.of(Comparison.TUNED_ROWS);
      default -> Comparison.COMPARISONS;
    };
  }

  Stream<ClaimResult> judge(Comparison comparison, List<SettingResults> all) {
    return switch (this) {
      case CONVERGES ->
          each(comparison, all, r -> ClaimChecks.converges(r.onRing(comparison, Method.DRBSGT)));
      case BEATS_DSGT -> each(comparison, all, r -> ClaimChecks.beats(r, comparison, Method.DSGT));
      case BEATS_ATC -> each(comparison, all, r -> ClaimChecks.beats(r, comparison, Method.ATC));
      case MORE_ATTRIBUTES -> pairs(comparison, all, true);
      case MORE_AGENTS -> pairs(comparison, all, false);
      case SAME_ON_BOTH_GRAPHS ->
          each(comparison, all, r -> ClaimChecks.sameOnBothGraphs(r, comparison));
      case BLOCK_PROGRESS -> each(comparison, all, ClaimChecks::blockProgress);
      case LEAD_IS_THE_STEP -> each(comparison, all, ClaimChecks::leadIsTheStep);
      case TUNING_HELPS ->
          each(comparison, all, r -> ClaimChecks.improves(r, comparison, r, Comparison.PAPER_ROWS));
    };
  }

  private Stream<ClaimResult> each(
      Comparison comparison, List<SettingResults> all, Function<SettingResults, Verdict> judge) {
    return all.stream()
        .map(r -> new ClaimResult(this, comparison, r.setting().name(), judge.apply(r)));
  }

  private Stream<ClaimResult> pairs(
      Comparison comparison, List<SettingResults> all, boolean wider) {
    return all.stream()
        .flatMap(
            more ->
                all.stream()
                    .filter(less -> exceeds(more.setting(), less.setting(), wider))
                    .map(
                        less ->
                            new ClaimResult(
                                this,
                                comparison,
                                more.setting().name() + " against " + less.setting().name(),
                                ClaimChecks.improves(more, comparison, less, comparison))));
  }

  /** Whether one setting has more attributes, or else more agents, and as many of the other. */
  private static boolean exceeds(PaperSetting more, PaperSetting less, boolean wider) {
    int attributes = more.problem().size().features() - less.problem().size().features();
    int agents = more.agents() - less.agents();
    return wider ? attributes > 0 && agents == 0 : agents > 0 && attributes == 0;
  }
}
