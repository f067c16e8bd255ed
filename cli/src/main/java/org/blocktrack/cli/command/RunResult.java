package org.blocktrack.cli.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.report.Trace;
import org.blocktrack.model.internal.text.MessageText;

/** One method's finished run, for people and for JSON. */
record RunResult(
    Method method,
    Optional<String> reason,
    Outcome outcome,
    String ending,
    boolean succeeded,
    Metrics metrics,
    String settings,
    Map<String, Object> setup,
    double gradientWork,
    double numbersSent,
    double bytesSent,
    long rounds,
    double seconds,
    double secondsPerIteration) {

  private static final String READS_LESS = "blocksReadLess";

  private static boolean inBlocks(Solver solver) {
    return solver.method().has(Ability.BLOCK_GRADIENTS) && solver.blocks() > 1;
  }

  static RunResult of(
      Solver solver,
      Method asked,
      String settings,
      Outcome outcome,
      String ending,
      boolean succeeded,
      double seconds,
      double secondsPerIteration) {
    Map<String, Object> setup = new LinkedHashMap<>();
    Method method = solver.method();
    Optional<String> reason = Optional.of(solver.methodReason()).filter(_ -> asked == Method.AUTO);
    setup.put("method", method.id());
    reason.ifPresent(why -> setup.put("methodReason", why));
    setup.put("engine", Arguments.name(solver.engine()));
    setup.put("threads", solver.threads());
    setup.put("blocks", solver.blocks());
    setup.put("batch", solver.batch());
    setup.put("chebyshev", solver.chebyshevRounds());
    setup.put("scaled", solver.scalesFeatures());
    setup.put(READS_LESS, inBlocks(solver) && solver.usesQuadraticForm());
    return new RunResult(
        method,
        reason,
        outcome,
        ending,
        succeeded,
        Trace.metricsOf(solver),
        settings,
        setup,
        solver.gradientWork(),
        solver.numbersSent(),
        solver.bytesSent(),
        solver.rounds(),
        seconds,
        secondsPerIteration);
  }

  /** What a trace file says of the whole run. */
  Map<String, Object> traceColumns(Trace trace) {
    return new TreeMap<>(
        Map.of(READS_LESS, blocksReadLess(), Trace.ESTIMATED, trace.estimatesGap()));
  }

  /** NaN for a regression, and for a model that has overflowed. */
  private double accuracy() {
    return Double.isFinite(metrics.objective()) ? metrics.accuracy() : Double.NaN;
  }

  private boolean blocksReadLess() {
    return Boolean.TRUE.equals(setup.get(READS_LESS));
  }

  /** What a reader of these runs' gradient work must know, or nothing if none has blocks. */
  static String noteOnWork(List<RunResult> results) {
    Set<Boolean> kinds =
        results.stream()
            .filter(result -> result.method.has(Ability.BLOCK_GRADIENTS))
            .filter(result -> !Objects.equals(result.setup.get("blocks"), 1))
            .map(RunResult::blocksReadLess)
            .collect(Collectors.toSet());
    if (kinds.isEmpty()) {
      return "";
    }
    return "A block counts as its share of a gradient"
        + (kinds.size() == 2
            ? ". It really read so little only in the runs on the matrices Q, and whole rows in the"
                + " others."
            : kinds.contains(true)
                ? ", and it really read only that share of the matrices Q."
                : ", but it still read whole rows, so it saved far less than the count shows.");
  }

  boolean leavesAModel() {
    return outcome.stop() != Stop.DIVERGED
        && outcome.stop() != Stop.CANCELLED
        && outcome.stop() != Stop.NO_OPTIMUM;
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put(
        "Method",
        method.id() + ": " + settings + reason.map(why -> "\nchosen because " + why).orElse(""));
    facts.put("Stop", ending);
    boolean bounded = Double.isFinite(metrics.gapBound());
    facts.put(
        "Objective",
        MessageText.digits(metrics.objective(), 12)
            + (bounded
                ? (metrics.gapIsEstimated() ? ", an estimated " : ", at most ")
                    + MessageText.brief(metrics.gapBound())
                    + " above the optimum"
                : ""));
    facts.put("Gradient", MessageText.brief(metrics.gradientNorm()));
    facts.put("Consensus", MessageText.brief(metrics.consensus()));
    if (!Double.isNaN(accuracy())) {
      facts.put("Accuracy", MessageText.percent(accuracy()));
    }
    facts.put(
        "Messages",
        MessageText.brief(bytesSent) + " bytes in " + MessageText.count(rounds, "round"));
    String pace =
        String.format(Locale.ROOT, ", %.1f microseconds an iteration", secondsPerIteration * 1e6);
    facts.put(
        "Time",
        String.format(Locale.ROOT, "%.2f s", seconds)
            + (Double.isFinite(secondsPerIteration) ? pace : ""));
    return facts;
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>(setup);
    json.put("iterations", metrics.iteration());
    json.put("stop", Arguments.name(outcome.stop()));
    json.put("objective", metrics.objective());
    json.put("gradientNorm", metrics.gradientNorm());
    json.put("gapBound", metrics.gapBound());
    json.put(Trace.ESTIMATED, metrics.gapIsEstimated());
    json.put("consensus", metrics.consensus());
    json.put("accuracy", accuracy());
    json.put("gradientWork", gradientWork);
    json.put("numbersSent", numbersSent);
    json.put("bytesSent", bytesSent);
    json.put("rounds", rounds);
    json.put("seconds", seconds);
    json.put("secondsPerIteration", secondsPerIteration);
    return json;
  }
}
