package org.blocktrack.validation.reproduce;

import static org.blocktrack.validation.reproduce.Verdict.Answer.FAILS;
import static org.blocktrack.validation.reproduce.Verdict.Answer.HOLDS;
import static org.blocktrack.validation.reproduce.Verdict.Answer.TIE;
import static org.blocktrack.validation.reproduce.Verdict.Answer.UNDECIDED;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.validation.reproduce.Ensemble.RunSpec;
import org.blocktrack.validation.reproduce.Verdict.Answer;
import org.junit.jupiter.api.Test;

/** Made-up runs, from a gap of 10, lead each claim to each of its answers. */
class VerdictTest {
  private interface FinalGap {
    double of(Comparison comparison, Method method, Graph graph);
  }

  private static Trace path(double gap) {
    Trace trace = new Trace();
    trace.add(new Trace.Point(0, 0, 0, 0, 10, 0, 0, 1, 0, 0));
    trace.add(new Trace.Point(1, 1, 1, 1, gap, 0, 0, 0.1, 8, 1));
    return trace;
  }

  private static SettingResults results(ExperimentSizes.Size size, int agents, FinalGap gaps) {
    List<SettingResults.Run> runs = new ArrayList<>();
    for (Comparison comparison : Comparison.values()) {
      for (Method method : comparison.methods()) {
        for (Graph graph : comparison.graphs()) {
          double gap = gaps.of(comparison, method, graph);
          List<Trace> paths = Stream.of(0.9, 1.0, 1.1).map(spread -> path(gap * spread)).toList();
          RunSpec spec = new RunSpec(method, graph, StepSchedule.PAPER, 1);
          runs.add(new SettingResults.Run(comparison, new Ensemble(spec, 0, paths)));
        }
      }
    }
    return new SettingResults(
        new PaperSetting(new Problem("data", size, Objective.external(1), 0, 0), agents), runs);
  }

  private static Answer answer(Claim claim, SettingResults... results) {
    List<ClaimResult> claims =
        claim.judge(claim.comparisons().getFirst(), List.of(results)).toList();
    assertEquals(1, claims.size());
    return claims.getFirst().verdict().answer();
  }

  private static Answer answer(Claim claim, FinalGap gaps) {
    return answer(claim, results(ExperimentSizes.PAPER.mnist(), 5, gaps));
  }

  @Test
  void convergence() {
    assertEquals(HOLDS, answer(Claim.CONVERGES, (_, _, _) -> 0.05));
    assertEquals(UNDECIDED, answer(Claim.CONVERGES, (_, _, _) -> 5));
    assertEquals(FAILS, answer(Claim.CONVERGES, (_, _, _) -> Double.NaN));
  }

  @Test
  void aLeadMustBeClearAndOnBothGraphs() {
    assertEquals(HOLDS, answer(Claim.BEATS_DSGT, (_, m, _) -> m == Method.DSGT ? 2 : 1));
    assertEquals(HOLDS, answer(Claim.BEATS_ATC, (_, m, _) -> m == Method.ATC ? Double.NaN : 1));
    assertEquals(FAILS, answer(Claim.BEATS_DSGT, (_, m, _) -> m == Method.DSGT ? 0.5 : 1));
    assertEquals(TIE, answer(Claim.BEATS_DSGT, (_, m, _) -> m == Method.DSGT ? 1.04 : 1));
    assertEquals(UNDECIDED, answer(Claim.BEATS_DSGT, (_, m, _) -> m == Method.DSGT ? 1.2 : 1));
    FinalGap ringOnly = (_, m, graph) -> m == Method.DSGT && graph == Graph.RING ? 2 : 1;
    assertEquals(UNDECIDED, answer(Claim.BEATS_DSGT, ringOnly));
    assertEquals(FAILS, answer(Claim.SAME_ON_BOTH_GRAPHS, ringOnly));
    assertEquals(HOLDS, answer(Claim.SAME_ON_BOTH_GRAPHS, (_, _, _) -> 1));
    assertEquals(UNDECIDED, answer(Claim.SAME_ON_BOTH_GRAPHS, (_, _, _) -> Double.NaN));
  }

  @Test
  void settingsArePairedByOneDifference() {
    SettingResults[] all = {
      results(ExperimentSizes.PAPER.mnist(), 5, (_, _, _) -> 1),
      results(ExperimentSizes.PAPER.gaussian(), 5, (_, _, _) -> 4),
      results(ExperimentSizes.PAPER.gaussian(), 10, (_, _, _) -> 2)
    };
    assertEquals(FAILS, answer(Claim.MORE_ATTRIBUTES, all));
    assertEquals(HOLDS, answer(Claim.MORE_AGENTS, all));
  }

  @Test
  void theControlExplainsALeadOnlyIfItClosesIt() {
    FinalGap closed =
        (comparison, m, _) -> m == Method.DSGT && comparison != Comparison.CONTROL ? 4 : 1;
    FinalGap open = (_, m, _) -> m == Method.DSGT ? 4 : 1;
    assertEquals(HOLDS, answer(Claim.LEAD_IS_THE_STEP, closed));
    assertEquals(FAILS, answer(Claim.LEAD_IS_THE_STEP, open));
    assertEquals(HOLDS, answer(Claim.BLOCK_PROGRESS, closed));
    assertEquals(FAILS, answer(Claim.BLOCK_PROGRESS, open));
    assertEquals(
        HOLDS, answer(Claim.TUNING_HELPS, (r, _, _) -> r == Comparison.TUNED_ROWS ? 1 : 2));
  }
}
