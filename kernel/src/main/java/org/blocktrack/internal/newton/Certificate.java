package org.blocktrack.internal.newton;

import java.util.OptionalDouble;
import org.blocktrack.internal.gradient.BestIntercepts;
import org.blocktrack.internal.gradient.KeptMargins;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.objective.GapBound;
import org.jspecify.annotations.Nullable;

/**
 * Says how good the point of a {@link NewtonSearch} is. Its methods are collective, and count as
 * checks.
 */
public final class Certificate {

  /**
   * The quality of the point.
   *
   * @param estimated whether the gap is the gain that the next step promises, and no proved bound
   */
  public record Standing(
      double objective, double accuracy, double gradientNorm, double gap, boolean estimated) {}

  /**
   * Where each try costs an exponential a row, a start needs the intercept's slope to be no more
   * than this share of the rows'.
   */
  private static final double NEAR_ENOUGH = 0.05;

  private final NewtonSearch search;
  private final Passes passes;
  private final Coordinates coordinates;

  private final double least;
  private @Nullable Settler settler;

  private record Settler(KeptMargins margins, BestIntercepts best, double[] gradient) {}

  public Certificate(NewtonSearch search) {
    this.search = search;
    passes = search.passes;
    coordinates = search.coordinates;

    least =
        coordinates.term.holdsAll()
            ? passes.resources.exchange().sum(passes.model.leastLoss())
            : Double.NaN;
  }

  private GapBound bound() {
    return new GapBound(coordinates.mu, coordinates.term);
  }

  private double smoothPart() {
    return search.tallies[Tally.LOSS]
        + (coordinates.mu == 0
            ? 0
            : coordinates.mu / 2 * coordinates.penalisedDot(search.x, search.x));
  }

  public double objective() {
    double l1 = 0;
    for (int index = 0; coordinates.term.l1() > 0 && index < coordinates.size; index++) {
      l1 += coordinates.l1(index) * Math.abs(search.x[index]);
    }
    return smoothPart() + l1;
  }

  public Standing standing() {
    double proved = bound().exists(least) ? proved() : Double.NaN;
    boolean estimates =
        Double.isNaN(proved)
            || (search.isCalm()
                && proved > NewtonSearch.TIGHT * Math.abs(search.tallies[Tally.LOSS]));
    double estimate = estimates ? estimate() : Double.NaN;
    estimates &= !(proved <= estimate);
    return new Standing(
        objective(),
        passes.model.classifies()
            ? search.tallies[Tally.RIGHT] / passes.model.totalRows()
            : Double.NaN,
        gradientNorm(),
        estimates ? estimate : proved,
        estimates);
  }

  /**
   * With no further pass, about what {@link #standing} would give. It is 0 if that cannot be told.
   */
  public double roughGap() {
    return !bound().exists(least) || search.isCalm() ? 0 : boundFrom(search.centredGradient());
  }

  private double gradientNorm() {
    if (coordinates.term.isNone()) {
      return Math.sqrt(Coordinates.dot(search.gradient, search.gradient, 0, coordinates.size));
    }
    double sum = 0;
    for (int index = 0; index < coordinates.size; index++) {
      double slope = coordinates.steepest(index, search.x[index], search.gradient[index]);
      sum += slope * slope;
    }
    return Math.sqrt(sum);
  }

  /** Twice what the quadratic model would gain, or infinity while that model does not hold. */
  private double estimate() {
    if (!search.isFinite()) {
      return Double.NaN;
    }
    search.plan();
    boolean holds =
        !search.isUnbounded()
            && search.line.modelHolds(search.tallies[Tally.LOSS], search.negligible());
    return holds ? Math.abs(search.line.promised) + search.rounding() : Double.POSITIVE_INFINITY;
  }

  /** The gradient is on the centred features, and counts as 0 along the intercepts. */
  private double boundFrom(double[] gradient) {
    if (coordinates.term.isNone()) {
      return coordinates.penalisedDot(gradient, gradient) / (2 * coordinates.mu)
          + search.rounding();
    }
    GapBound.Tangent tangent =
        new GapBound.Tangent(
            coordinates.size,
            coordinates::inWhole,
            index -> search.x[index],
            index ->
                coordinates.isIntercept(coordinates.layout.featureAt(index)) ? 0 : gradient[index]);
    return bound().at(tangent, smoothPart() - least) + search.rounding();
  }

  /** Free intercepts are first moved to their best, as for any other method. */
  private double proved() {
    if (!coordinates.free) {
      return boundFrom(search.gradient);
    }
    Settler intercepts = keepMargins();
    double[] shifts = intercepts.best.search().orElse(null);
    if (shifts == null) {
      return Double.POSITIVE_INFINITY;
    }
    double unit = coordinates.centres[coordinates.features - 1] * passes.model.data().scale();
    double fall = 0;
    for (int c = 0; c < shifts.length; c++) {
      fall -= shifts[c] * search.gradient[coordinates.at(c, coordinates.features - 1)];
      shifts[c] *= unit;
    }
    passes.shiftedGradient(search.x, shifts, intercepts.gradient);
    coordinates.centreGradient(intercepts.gradient);
    return Math.max(0, fall) + boundFrom(intercepts.gradient);
  }

  /** A loss whose curvature lies near its labels would tell Newton's model nothing from afar. */
  public void startAtBestIntercept() {
    Loss loss = passes.model.loss();
    if (coordinates.free
        && loss.labels() == Loss.Labels.NUMBERS
        && !loss.isQuadratic()
        && search.isFinite()) {
      int last = coordinates.size - 1;
      double unit = coordinates.centres[last] * passes.model.data().scale();
      OptionalDouble known =
          loss.bestShift(search.gradient[last] / unit, search.tallies[Tally.CURVATURE]);
      OptionalDouble shift =
          known.isPresent()
              ? OptionalDouble.of(known.getAsDouble() / unit)
              : keepMargins()
                  .best
                  .searchOne(Double.isFinite(loss.curvature()) ? NewtonSearch.TIGHT : NEAR_ENOUGH);
      if (shift.isPresent()) {
        search.x[last] += shift.getAsDouble();
        search.start(false);
      }
    }
  }

  private Settler keepMargins() {
    LinearModel model = passes.model;
    if (settler == null) {
      RowGroup labels =
          new RowGroup(model.data(), model.layout(), Element.DOUBLE, 1, passes.resources.space());
      KeptMargins margins = new KeptMargins(passes.resources, model, labels);
      settler =
          new Settler(
              margins,
              new BestIntercepts(passes.resources, model.intercepts(), margins),
              new double[coordinates.size]);
    }
    for (Share share : passes.shares) {
      for (int at = 0; at < share.margins.length; at++) {
        settler.margins.keep(share.row(at % share.size), at / share.size, share.margins[at]);
      }
    }
    return settler;
  }
}
