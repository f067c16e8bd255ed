package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.cli.data.input.MessageText;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

/** One method's finished run, for people and for JSON. */
record RunResult(
    Method method,
    Outcome outcome,
    boolean succeeded,
    Metrics metrics,
    String settings,
    Map<String, Object> setup,
    double gradientWork,
    double numbersSent,
    double seconds,
    double secondsPerIteration) {

  static RunResult of(
      Solver solver,
      Method method,
      Outcome outcome,
      double tolerance,
      double seconds,
      double secondsPerIteration) {
    Map<String, Object> setup = new LinkedHashMap<>();
    setup.put("method", method.id());
    setup.put("engine", Arguments.name(solver.engine()));
    setup.put("threads", solver.threads());
    setup.put("blocks", solver.blocks());
    boolean succeeded =
        outcome.stop() == Stop.CONVERGED || (outcome.stop() == Stop.BUDGET && tolerance == 0);
    return new RunResult(
        method,
        outcome,
        succeeded,
        solver.metrics(),
        describe(solver, method),
        setup,
        solver.gradientWork(),
        solver.numbersSent(),
        seconds,
        secondsPerIteration);
  }

  private static String describe(Solver solver, Method method) {
    List<String> parts = new ArrayList<>();
    if (method.usesBlocks()) {
      parts.add(MessageText.count(solver.blocks(), "block"));
    }
    parts.add(solver.batch() == 0 ? "all rows" : "batch " + solver.batch());
    if (Definitions.of(method.id()).takes(Feature.STEPS)) {
      parts.add("step " + solver.steps());
    }
    if (solver.damping() > 0) {
      parts.add("damping " + brief(solver.damping()));
    }
    parts.add(Arguments.name(solver.engine()) + " engine");
    parts.add(MessageText.count(solver.threads(), "thread"));
    return String.join(", ", parts);
  }

  static String brief(double value) {
    return String.format(Locale.ROOT, "%.3g", value);
  }

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * share);
  }

  String objective() {
    return String.format(Locale.ROOT, "%.12g", metrics.objective());
  }

  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Method", method.id() + ": " + settings);
    facts.put("Stop", outcome.message());
    boolean bounded = Double.isFinite(metrics.gapBound());
    facts.put(
        "Objective",
        objective()
            + (bounded ? ", at most " + brief(metrics.gapBound()) + " above the optimum" : ""));
    facts.put("Gradient", brief(metrics.gradientNorm()));
    facts.put("Consensus", brief(metrics.consensus()));
    if (!Double.isNaN(metrics.accuracy())) {
      facts.put("Accuracy", percent(metrics.accuracy()));
    }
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
    json.put("consensus", metrics.consensus());
    json.put("accuracy", metrics.accuracy());
    json.put("gradientWork", gradientWork);
    json.put("numbersSent", numbersSent);
    json.put("seconds", seconds);
    json.put("secondsPerIteration", secondsPerIteration);
    return json;
  }
}
