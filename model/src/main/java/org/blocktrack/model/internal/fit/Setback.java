package org.blocktrack.model.internal.fit;

import java.util.Comparator;
import java.util.Optional;
import java.util.stream.Stream;
import org.blocktrack.Metrics;
import org.blocktrack.model.internal.text.MessageText;

/** A run that has ended above an objective that it had measured. */
public record Setback(Metrics best, Metrics last, boolean fails) {
  /** A noisy method wanders, so only a rise by this share of the objective is worth a word. */
  private static final double FAR = 0.1;

  /** The share of an objective that is within the rounding of its sum. */
  private static final double ROUNDING = 1e-12;

  /**
   * A method that plans its own steps is held to the tolerance.
   *
   * @param earlier the metrics that the run has had
   */
  public static Optional<Setback> of(
      Task task, Tolerance given, boolean planned, Stream<Metrics> earlier, Metrics last) {
    Tolerance tolerance = given.isNone() ? Tolerance.byDefault(task) : given;
    double share = planned ? ROUNDING : FAR;
    return earlier
        .min(Comparator.comparingDouble(Metrics::objective))
        .filter(
            best ->
                last.objective() - best.objective()
                    > Math.max(
                        tolerance.applyAsDouble(last.objective()),
                        share * Math.abs(best.objective())))
        .map(best -> new Setback(best, last, planned));
  }

  public String message() {
    return "the run ended worse than it had been: its objective is %s, and was %s at iteration %s. Try more --iterations, or --iterations %s for the better model."
        .formatted(
            MessageText.digits(last.objective(), 9),
            MessageText.digits(best.objective(), 9),
            best.iteration(),
            best.iteration());
  }
}
