package org.blocktrack.validation.reproduce;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The one search that tunes every method: a coarse scan, then a descent on a finer lattice. */
final class StepSearch {
  static final String DESCRIPTION =
      "For a run of K iterations, the first step γ/Γ is scanned from 1e-5 to 10 by factors of 10,"
          + " with Γ = K. From the best, it moves by factors of √10 (within 1e-8 to 1000) and Γ by"
          + " factors of 10 (within K/100 to 10K) while the score falls. The score is the worst"
          + " objective at the end and at three points before it, ⌊K/20⌋ iterations apart.";

  /** About how many runs a search makes. */
  static final int USUAL_RUNS = 13;

  /** The first step is 10^(halfDecades / 2), and Γ is K times 10^offsetDecades. */
  private record Place(int halfDecades, int offsetDecades) {
    Stream<Place> withNeighbours() {
      return Stream.of(
              this,
              new Place(halfDecades - 1, offsetDecades),
              new Place(halfDecades + 1, offsetDecades),
              new Place(halfDecades, offsetDecades - 1),
              new Place(halfDecades, offsetDecades + 1))
          .filter(place -> place.halfDecades >= -16 && place.halfDecades <= 6)
          .filter(place -> place.offsetDecades >= -2 && place.offsetDecades <= 1);
    }
  }

  private final long iterations;
  private final ToDoubleFunction<StepSchedule> objective;
  private final Map<Place, Double> scores = new HashMap<>();

  StepSearch(long iterations, ToDoubleFunction<StepSchedule> objective) {
    this.iterations = iterations;
    this.objective = objective;
  }

  StepSchedule best() {
    Place best = bestOf(IntStream.rangeClosed(-5, 1).mapToObj(decade -> new Place(2 * decade, 0)));
    while (true) {
      Place next = bestOf(best.withNeighbours());
      if (next.equals(best)) {
        return stepAt(best);
      }
      best = next;
    }
  }

  /** The first of equals wins, and NaN comes last. */
  private Place bestOf(Stream<Place> places) {
    return places.min(Comparator.comparingDouble(this::score)).orElseThrow();
  }

  private double score(Place place) {
    return scores.computeIfAbsent(place, _ -> objective.applyAsDouble(stepAt(place)));
  }

  private StepSchedule stepAt(Place place) {
    double offset = iterations * StrictMath.pow(10, place.offsetDecades());
    return new StepSchedule(StrictMath.pow(10, place.halfDecades() / 2.0) * offset, offset);
  }
}
