package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.function.Supplier;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.objective.Proximal;

/**
 * Newton's method on sums over a spanning tree. Every agent holds the same point, so a process
 * keeps it once. Each row's margin is kept too, and moves with the point, which keeps the digits
 * that a large offset would take from it. Its methods are collective, and a step allocates only
 * where it needs more room than any before.
 */
public final class NewtonSearch {
  /** This share of the loss is not worth a step, nor an estimate in place of a bound. */
  static final double TIGHT = 1e-12;

  /**
   * After so many steps that only rounding drives, a bound that is still wide gives way to an
   * estimate.
   */
  private static final int CALM = 2;

  /** And after so many, no further step is made. */
  private static final int STALLED = 4;

  /**
   * The loss falls for ever along a direction if it rises by no more than this share of the moves.
   */
  private static final double SEPARATED = 1e-7;

  /** Rounding may move a row by so many units in the last place of its terms. */
  private static final double ROUNDINGS_A_MOVE = 64;

  /** Rows go both ways if more than this share of their moves raises the loss. */
  private static final double BOTH_WAYS = 0.05;

  /** They are at their best if no step gains more than this share of the loss. */
  private static final double AT_BEST = 1e-10;

  /** The margins are computed anew once they are so much smaller than they have been. */
  private static final double SHRUNK = 1e-3;

  final Passes passes;
  final Coordinates coordinates;
  final Directions directions;
  final LineSearch line;
  final double[] x;

  /** On the raw features. */
  final double[] gradient;

  final double[] direction;

  /** Of the present point. */
  final double[] tallies = new double[Tally.COUNT];

  private final double[] centred;
  private final Supplier<double[]> gradientOnCentres = this::centredGradient;
  private final Spent spent = new Spent();

  /** What the direction took, which counts once a step uses it. */
  private final Spent planning = new Spent();

  private boolean planned;
  private boolean unbounded;
  private long calmSteps;
  private double leastPromise = Double.POSITIVE_INFINITY;

  /** The largest that the terms of the margins have been since those were computed. */
  private double peak;

  public NewtonSearch(Resources resources, List<Links> network, LinearModel model, Proximal term) {
    passes = new Passes(resources, network, model, term);
    coordinates = passes.coordinates;
    x = new double[coordinates.size];
    gradient = new double[x.length];
    direction = new double[x.length];
    centred = coordinates.free ? new double[x.length] : gradient;
    directions = new Directions(passes);
    line = new LineSearch(passes, x, direction);
  }

  /** Sets the point from doubles in the solver's layout. Features that no row has stay 0. */
  public void read(MemorySegment point) {
    for (int index = 0; index < x.length; index += Stride.of(1)) {
      x[index] = Element.DOUBLE.get(point, coordinates.inWhole(index));
    }
  }

  /** The point or the gradient, in that layout. */
  public double[] whole(boolean ofGradient) {
    double[] values = ofGradient ? gradient : x;
    double[] all = new double[passes.resources.features()];
    for (int index = 0; index < x.length; index++) {
      all[coordinates.inWhole(index)] = values[index];
    }
    return all;
  }

  /**
   * Begins at the point that was read. The argument says whether agent 0's must be sent to the
   * others.
   */
  public void start(boolean sendsPoint) {
    if (sendsPoint) {
      passes.broadcast(x);
    }
    unbounded = false;
    forgetCalm();
    renewMargins();
    evaluate();
    spent.take(passes.spent);
  }

  /**
   * Takes other strengths of the penalties, and keeps the margins and any Hessian that still holds.
   */
  public void repenalise(double mu, Proximal term) {
    boolean ridgeChanges = mu != coordinates.mu;
    coordinates.mu = mu;
    coordinates.term = term;
    if (ridgeChanges) {
      passes.spent.clear();
      directions.renewRidge();
      evaluate();
      spent.take(passes.spent);
    }
    planned = false;
    forgetCalm();
  }

  private void forgetCalm() {
    calmSteps = 0;
    leastPromise = Double.POSITIVE_INFINITY;
  }

  private void renewMargins() {
    passes.place(x);
    peak = 0;
  }

  private void evaluate() {
    passes.gradient(x, gradient);
    System.arraycopy(passes.tallies, 0, tallies, 0, Tally.COUNT);
    planned = false;
    peak = Math.max(peak, sizeOfMargins());
  }

  private double sizeOfMargins() {
    return Math.sqrt(tallies[Tally.SQUARED_MARGINS])
        + Math.abs(passes.model.data().scale()) * coordinates.offsetOfMargins(x);
  }

  /** Measures again, in case the host's loss has changed. It counts as a check. */
  public void refresh() {
    if (passes.model.loss().mayChange()) {
      double before = tallies[Tally.LOSS];
      boolean wasPlanned = planned;
      evaluate();
      passes.spent.clear();
      planned = wasPlanned && tallies[Tally.LOSS] == before;
      if (tallies[Tally.LOSS] != before) {
        forgetCalm();
      }
    }
  }

  /** Finds the next direction, unless that has been done. */
  void plan() {
    if (planned) {
      return;
    }
    passes.spent.clear();
    planning.clear();
    directions.find(x, gradientOnCentres, tallies[Tally.CURVATURE], direction);
    coordinates.aimAtZeroMeans(x, direction);
    double slope = Coordinates.dot(centred, direction, 0, x.length);
    coordinates.uncentreDirection(direction);
    coordinates.shareOutIntercepts(direction);
    coordinates.restoreCentres();
    line.aim(slope, isCalm());
    unbounded = passes.mayRecede() && fallsForEver();
    if (directions.isSpoilt()) {
      line.distrustModel();
    }
    planning.take(passes.spent);
    planned = true;
  }

  double[] centredGradient() {
    if (coordinates.free) {
      System.arraycopy(gradient, 0, centred, 0, x.length);
      coordinates.centreGradient(centred);
    }
    return centred;
  }

  private boolean fallsForEver() {
    double rise = line.whole[Tally.RECESSION];
    return line.whole[Tally.FAR_MOVES] > 0
        && rise <= SEPARATED * line.whole[Tally.MOVES]
        && meetsNoEnd()
        && (rise <= roundingOfMoves() || !hidesOtherRows(rise));
  }

  /** Of all rows together, where a move is what is left of terms that cancel. */
  private double roundingOfMoves() {
    double terms =
        line.whole[Tally.MOVES] / line.whole[Tally.FAR_MOVES]
            + Math.abs(passes.model.data().scale()) * coordinates.offsetOfMargins(direction);
    return ROUNDINGS_A_MOVE * Element.DOUBLE.epsilon() * terms * passes.model.totalRows();
  }

  /**
   * A wild value moves its own row so far that all others seem to stand still. Measured on their
   * own, they go both ways, and they are not at their best along the direction.
   */
  private boolean hidesOtherRows(double rise) {
    passes.lookAtShortMoves();
    double[] others = passes.tallies;
    double slope = others[Tally.SLOPE];
    return rise > BOTH_WAYS * others[Tally.MOVES]
        && slope * slope > AT_BEST * tallies[Tally.LOSS_SIZE] * others[Tally.CURVATURE];
  }

  private boolean meetsNoEnd() {
    double longest = 0;
    double longestToAnEnd = 0;
    for (int index = 0; coordinates.kinked && index < x.length; index++) {
      double end = direction[index] > 0 ? coordinates.upper(index) : coordinates.lower(index);
      longest = Math.max(longest, Math.abs(direction[index]));
      longestToAnEnd =
          Math.max(longestToAnEnd, Double.isFinite(end) ? Math.abs(direction[index]) : 0);
    }
    return longestToAnEnd <= SEPARATED * longest;
  }

  public void step() {
    if (hasStalled() || unbounded || !isFinite()) {
      return;
    }
    plan();
    spent.take(planning);
    passes.spent.clear();
    double length = unbounded ? 0 : line.length(tallies);
    double promise = Math.abs(line.promised);
    boolean progresses = length > 0 && (promise > negligible() || promise < leastPromise / 4);
    calmSteps = progresses ? 0 : length > 0 ? calmSteps + 1 : STALLED;
    leastPromise = Math.min(leastPromise, promise);
    // A stalled search plans once more, to judge its point.
    planned &= unbounded;
    if (length > 0) {
      move(length);
      passes.advance(length);
      evaluate();
      if (sizeOfMargins() < SHRUNK * peak) {
        renewMargins();
        evaluate();
      }
    }
    spent.take(passes.spent);
  }

  private void move(double length) {
    for (int index = 0; index < x.length; index++) {
      double from = x[index];
      x[index] += length * direction[index];
      if (coordinates.kinked && direction[index] != 0) {
        double end = direction[index] > 0 ? coordinates.upper(index) : coordinates.lower(index);
        boolean reaches = length * Math.abs(direction[index]) >= Math.abs(end - from);
        x[index] =
            reaches
                ? end
                : Math.min(coordinates.upper(index), Math.max(coordinates.lower(index), x[index]));
      }
    }
  }

  public boolean isFinite() {
    return Double.isFinite(tallies[Tally.LOSS] + tallies[Tally.CURVATURE])
        && !Double.isNaN(line.promised);
  }

  boolean isCalm() {
    return calmSteps >= CALM;
  }

  public boolean hasStalled() {
    return calmSteps >= STALLED && !unbounded;
  }

  /** Whether it has found a direction along which the objective falls for ever. */
  public boolean isUnbounded() {
    return unbounded;
  }

  /** A gain that rounding in the loss or in the margins can explain. */
  double negligible() {
    double slopes =
        Math.min(
            Math.sqrt(tallies[Tally.CURVATURE]),
            tallies[Tally.LOSS_SIZE]
                / Math.sqrt(Double.MIN_NORMAL + tallies[Tally.SQUARED_MARGINS]));
    return LineSearch.noise(tallies)
        + TIGHT * Math.abs(tallies[Tally.LOSS])
        + Element.DOUBLE.epsilon() * peak * slopes;
  }

  /** How far the objective at the point may lie from that at the kept margins. */
  double rounding() {
    double error = 2 * Element.DOUBLE.epsilon() * peak;
    return coordinates.classes * tallies[Tally.CURVATURE] * error * error / 2;
  }

  public Spent spent() {
    return spent;
  }

  /** Once it has been read, {@link #restore} must follow. */
  public void persist(Archive archive) {
    archive.numbers(x);
    archive.numbers(direction);
    archive.numbers(line.whole);
    line.promised = archive.value(line.promised);
    for (Share share : passes.shares) {
      archive.numbers(share.margins);
      archive.numbers(share.moves);
      archive.numbers(share.expected);
    }
    directions.persist(archive);
    spent.persist(archive);
    planning.persist(archive);
    planned = archive.value(planned);
    unbounded = archive.value(unbounded);
    calmSteps = archive.value(calmSteps);
    leastPromise = archive.value(leastPromise);
    peak = archive.value(peak);
  }

  /** Computes again what follows from a checkpoint. */
  public void restore() {
    boolean wasPlanned = planned;
    evaluate();
    planned = wasPlanned;
    directions.restore();
  }
}
