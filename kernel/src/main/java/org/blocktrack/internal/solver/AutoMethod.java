package org.blocktrack.internal.solver;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.internal.store.CheckpointFile;

/**
 * The method that {@code auto} or the host picks, and why.
 *
 * @param patience the gradients of single rows after which it gives way to Newton's method
 */
public record AutoMethod(Definition method, String reason, double patience) {
  private static final double NEVER = Double.POSITIVE_INFINITY;

  private AutoMethod(Definition method, String reason) {
    this(method, reason, NEVER);
  }

  public static AutoMethod asked(Definition method) {
    return new AutoMethod(method, "it was asked for");
  }

  boolean mayChangeOver() {
    return patience < NEVER;
  }

  AutoMethod changedOver(long iteration) {
    return new AutoMethod(
        newton(), method.id() + " was crawling, and gave way at iteration " + iteration);
  }

  /** For a changed problem, once this process has done so much work. Collective. */
  AutoMethod renewed(Request request, double work) {
    if (!mayChangeOver()) {
      return this;
    }
    Exchange exchange = request.exchange();
    boolean able = new Refusals(request.by(newton(), null)).obstacles().isEmpty();
    return new AutoMethod(
        method,
        reason,
        able
            ? exchange.sum(work) + ExpectedTimes.of(request, exchange::sumEach).patience()
            : NEVER);
  }

  private static Definition newton() {
    return Definitions.matching(method -> !(method instanceof SteppingMethod)).getFirst();
  }

  /**
   * Of the methods that take these settings, the one that is recommended most. A run that resumes
   * keeps the method that it had.
   *
   * @param overRanks gives the sums over the ranks of numbers that each has
   */
  public static AutoMethod of(
      Function<Definition, Request> requestFor, UnaryOperator<double[]> overRanks) {
    List<Definition> ranked =
        Definitions.matching(_ -> true).stream()
            .sorted(
                Comparator.comparingInt(
                    method ->
                        method
                            .recommendation()
                            .map(Definition.Recommendation::rank)
                            .orElse(Integer.MAX_VALUE)))
            .toList();
    Request any = requestFor.apply(ranked.getFirst());
    Optional<CheckpointFile> saved = Assembly.savedRun(any);
    String savedMethod = saved.map(file -> file.setting("method")).orElse("");
    List<Definition> resumed = Definitions.matching(method -> method.id().equals(savedMethod));
    if (!resumed.isEmpty()) {
      String patience = saved.orElseThrow().setting(CheckpointFile.PATIENCE);
      return new AutoMethod(
          resumed.getFirst(),
          "the checkpoint is of that method",
          patience.isEmpty() ? NEVER : Double.parseDouble(patience));
    }
    if (Stream.of(any, requestFor.apply(newton()))
        .allMatch(request -> new Refusals(request).obstacles().isEmpty())) {
      return sooner(any, ExpectedTimes.of(any, overRanks));
    }

    String passedOver = "";
    List<String> fewest = List.of();
    for (Definition method : ranked) {
      List<String> obstacles = new Refusals(requestFor.apply(method)).obstacles();
      if (obstacles.isEmpty()) {
        String reason =
            method
                .recommendation()
                .map(Definition.Recommendation::reason)
                .orElse("it takes these settings");
        return new AutoMethod(method, reason + (passedOver.isEmpty() ? "" : ", and " + passedOver));
      }
      passedOver = passedOver.isEmpty() ? obstacles.getFirst() : passedOver;
      fewest = fewest.isEmpty() || obstacles.size() < fewest.size() ? obstacles : fewest;
    }
    throw new IllegalArgumentException(
        "No method takes all these settings. Of those that come closest, "
            + String.join(", and ", fewest)
            + ". Leave some out, or name a method to see what it refuses.");
  }

  /** The request is for the method that steps, and Newton's method takes its settings too. */
  private static AutoMethod sooner(Request stepping, ExpectedTimes times) {
    Definition first = stepping.method();
    if (((LinearObjective) stepping.objective()).mu() == 0) {
      return new AutoMethod(
          newton(), "with μ = 0, methods that follow the gradient alone are slow");
    }
    return times.newton() <= times.stepping()
        ? new AutoMethod(
            newton(),
            "at this size its few steps should be over before " + first.id() + "'s passes")
        : new AutoMethod(
            first,
            first.recommendation().orElseThrow().reason()
                + (Double.isInfinite(times.newton())
                    ? ", and Newton's method would need a larger Java heap"
                    : ", and at this size they should be over before Newton's steps"),
            times.patience());
  }
}
