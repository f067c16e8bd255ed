package org.blocktrack.internal.loss;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.blocktrack.internal.simd.Platform;
import org.blocktrack.internal.simd.RowKernels;

/**
 * A convex loss of a row's margins z = u·x and its label v. It takes a group of rows at a time, in
 * arrays that are laid out as {@link RowKernels#margins} writes them.
 */
public abstract class Loss {
  /** What a loss takes as labels. */
  public enum Labels {
    NUMBERS,
    SIGNS,
    CLASSES
  }

  private final String id;
  private final Labels labels;
  private final double curvature;

  Loss(String id, Labels labels, double curvature) {
    this.id = id;
    this.labels = labels;
    this.curvature = curvature;
  }

  /** On the command line and in model files. */
  public final String id() {
    return id;
  }

  public final Labels labels() {
    return labels;
  }

  /** With its parameters, so that it tells one loss from another. */
  public String name() {
    return id.replace('-', ' ');
  }

  /** A bound on the second derivative, or infinity if there is none. */
  public final double curvature() {
    return curvature;
  }

  /** How many margins a row has. The model holds a vector of weights for each. */
  public int margins() {
    return 1;
  }

  public boolean takes(double label) {
    return switch (labels) {
      case NUMBERS -> Double.isFinite(label);
      case SIGNS -> Math.abs(label) == 1;
      case CLASSES -> label >= 0 && label < margins() && label == Math.rint(label);
    };
  }

  /** What to tell the host of a label that is a finite number, if the loss may refuse one. */
  public Optional<String> limitOnNumbers() {
    return Optional.empty();
  }

  /** The same loss with so many classes, if it has a margin for each. */
  public Loss withClasses(int classes) {
    return this;
  }

  /** The error beyond which it grows linearly, if that can be set. */
  public OptionalDouble delta() {
    return OptionalDouble.empty();
  }

  /** For a loss that has one. */
  public Loss withDelta(double delta) {
    throw new IllegalArgumentException("The " + id + " loss has no δ. Leave it out.");
  }

  /** Whether the margins are the logarithms of the classes' odds, so that it has no minimum. */
  public boolean givesProbabilities() {
    return false;
  }

  /** Whether it is (z − v)²/2. */
  public boolean isQuadratic() {
    return false;
  }

  public boolean mayBeNegative() {
    return false;
  }

  /** The lowest that the loss of a row with this label gets, or NaN if that is not known. */
  public double least(double label) {
    return 0;
  }

  /** The best move of all margins together, if the rows' summed slope and curvature tell it. */
  public OptionalDouble bestShift(double slope, double curvature) {
    return OptionalDouble.empty();
  }

  /** The label that a margin predicts, in a regression. */
  public double mean(double margin) {
    return margin;
  }

  /** Whether it is the negative logarithm of a likelihood, up to a constant and a factor. */
  public boolean isLikelihood() {
    return givesProbabilities() || isQuadratic();
  }

  /** Whether a row's loss can fall for ever, so that without a penalty there may be no optimum. */
  public boolean canRecede() {
    return givesProbabilities();
  }

  /**
   * For such a loss: 0 if moving a row's margins so for ever does not raise it, and else about how
   * fast it does.
   */
  public double recession(double[] moves, int row, int count, double label) {
    return Math.max(0, -label * moves[row]);
  }

  /** Whether the margins stand for a class, provided that the labels do. */
  public boolean classifies() {
    return labels != Labels.NUMBERS;
  }

  /** The class that a label stands for, from 0. */
  public int classOf(double label) {
    return label > 0 ? 1 : 0;
  }

  /** The class that a row's margins predict. */
  public int predicted(double[] margins, int row, int count, double scale) {
    return classOf(margins[row] * scale);
  }

  /** The loss of one row. */
  public double value(double[] margins, double label) {
    double[] group = asGroup(margins);
    double[] out = new double[group.length];
    values(group, Arrays.copyOf(new double[] {label}, RowKernels.TILE_ROWS), 1, 1, out);
    return out[0];
  }

  /** The slopes of one row. */
  public double[] slopes(double[] margins, double label) {
    double[] group = asGroup(margins);
    slopes(group, Arrays.copyOf(new double[] {label}, Platform.PADDING), 1, 1, 1);
    double[] slopes = new double[margins.length];
    Arrays.setAll(slopes, index -> group[index * RowKernels.TILE_ROWS]);
    return slopes;
  }

  private static double[] asGroup(double[] margins) {
    double[] group = new double[margins.length * RowKernels.TILE_ROWS + Platform.PADDING];
    for (int index = 0; index < margins.length; index++) {
      group[index * RowKernels.TILE_ROWS] = margins[index];
    }
    return group;
  }

  /** The loss where all margins are 0. */
  public abstract double atZero(double label);

  /** Replaces each margin by weight × the slope at scale × margin. False if one is not finite. */
  public abstract boolean slopes(
      double[] margins, double[] labels, int count, double scale, double weight);

  /** out[r] = the loss at scale × the margins of row r. It must be as long as the margins. */
  public abstract void values(
      double[] margins, double[] labels, int count, double scale, double[] out);

  /** Both at once, with a scale and a weight of 1. It leaves the margins as they are. */
  public void valuesAndSlopes(
      double[] margins, double[] labels, int count, double[] values, double[] slopes) {
    values(margins, labels, count, 1, values);
    System.arraycopy(margins, 0, slopes, 0, margins() * RowKernels.padded(count));
    slopes(slopes, labels, count, 1, 1);
  }

  /**
   * out[r] = about the most curvature that row r meets while its scaled margins move as far again
   * as they have just moved, as a share of {@link #curvature}. It must be as long as the margins.
   */
  public abstract void curvatureShares(
      double[] margins, double[] moves, double[] labels, int count, double scale, double[] out);

  /**
   * The second derivatives for Newton's method, laid out as the margins are. With several margins
   * they are the probabilities p, which stand for diag(p) − ppᵀ.
   *
   * @param slopes those at these margins
   * @param expected the slopes that the last step's model foresaw, which guide a loss with kinks
   */
  public abstract void curvatures(
      double[] margins,
      double[] labels,
      double[] slopes,
      double[] expected,
      int count,
      double[] out);

  /** Whether the host may change what it computes between two calls to the solver. */
  public boolean mayChange() {
    return false;
  }

  /** What the loss did wrong, if it is the host's and did. */
  public Optional<String> fault() {
    return Optional.empty();
  }

  /** An instance for one solver. */
  public Loss forSolver() {
    return this;
  }
}
