package org.blocktrack.internal.newton;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.objective.Proximal;
import org.jspecify.annotations.Nullable;

/**
 * The weights that Newton's method works on: those of the features that occur, with their penalty.
 *
 * <p>With a free intercept it works on centred features, which is a change of variables. Only the
 * intercept of a direction differs between the two forms, and only the other weights of a gradient.
 */
final class Coordinates {
  /** Narrower rows keep their columns, whether or not they occur. */
  private static final int WIDE = 1024;

  final int classes;
  final int features;
  final int size;
  final Layout layout;

  /** By feature: its column, the rows that have it, and its mean as stored if all have it. */
  final int[] columns;

  final double[] rowsWith;
  final double[] centres;

  /** Their strengths may change, but not to or from 0. */
  double mu;

  Proximal term;
  final boolean free;

  /** Those that do not move: they are fixed, or others can stand in for them. */
  final boolean[] held;

  /** Whether the L1 term or an end can stop a weight that moves. */
  final boolean kinked;

  private final Layout whole;
  private int[] centred = {};

  /** The centres, while others stand in for them. */
  private double @Nullable [] plainCentres;

  /** The counts are by column, and those of dense rows are all N. */
  Coordinates(LinearModel model, Proximal term, double[] counts) {
    this.term = term;
    mu = model.mu();
    whole = model.layout();
    classes = whole.classes();
    free = model.intercepts().exist();
    boolean keepsAll = !isWide(counts.length) || term.excludesZero();
    columns =
        IntStream.range(0, counts.length)
            .filter(column -> keepsAll || counts[column] > 0 || column == counts.length - 1)
            .toArray();
    features = columns.length;
    size = features * classes;
    layout = new Layout(classes, features, whole.byFeature());
    rowsWith = Arrays.stream(columns).mapToDouble(column -> counts[column]).toArray();
    centres = new double[features];
    held = new boolean[size];
    boolean stops = term.l1() > 0;
    for (int index = 0; term.hasBox() && index < size; index++) {
      held[index] = lower(index) == upper(index);
      stops |= !held[index] && (Double.isFinite(lower(index)) || Double.isFinite(upper(index)));
    }
    kinked = stops;
    holdFirstClass();
  }

  static boolean isWide(int columns) {
    return columns > WIDE;
  }

  /** Softmax does not change if every class's weight moves alike, unless a penalty minds. */
  private void holdFirstClass() {
    for (int feature = 0; classes > 1 && feature < features; feature++) {
      boolean anyHeld = false;
      for (int c = 0; c < classes; c++) {
        anyHeld |= held[at(c, feature)];
      }
      held[at(0, feature)] |= !anyHeld && (isIntercept(feature) || isUnpenalised());
    }
  }

  boolean isUnpenalised() {
    return mu == 0 && !kinked;
  }

  boolean isIntercept(int feature) {
    return free && feature == features - 1;
  }

  int at(int ofClass, int feature) {
    return layout.place(ofClass, feature);
  }

  /** Its number in the solver's layout of all the columns. */
  int inWhole(int index) {
    return classes == 1
        ? columns[index]
        : whole.place(
            layout.byFeature() ? index % classes : index / features,
            columns[layout.featureAt(index)]);
  }

  double l1(int index) {
    return isIntercept(layout.featureAt(index)) ? 0 : term.l1();
  }

  double lower(int index) {
    return term.hasBox() ? term.lowerAt(inWhole(index)) : Double.NEGATIVE_INFINITY;
  }

  double upper(int index) {
    return term.hasBox() ? term.upperAt(inWhole(index)) : Double.POSITIVE_INFINITY;
  }

  /** The slope of the objective along a coordinate's way down, or 0 if a kink holds it. */
  double steepest(int index, double x, double slope) {
    double l1 = l1(index);
    double rising = slope + (x >= 0 ? l1 : -l1);
    double falling = slope + (x > 0 ? l1 : -l1);
    return rising < 0 && x < upper(index) ? rising : falling > 0 && x > lower(index) ? falling : 0;
  }

  boolean isAtKink(int index, double x) {
    return (x == 0 && l1(index) > 0) || x == lower(index) || x == upper(index);
  }

  /** The means are laid out as the first class's weights are. */
  void centre(double[] means, double rows) {
    centred = IntStream.range(0, features).filter(feature -> rowsWith[feature] == rows).toArray();
    for (int feature : centred) {
      centres[feature] = means[at(0, feature)];
    }
  }

  /** It lasts until {@link #restoreCentres}, so that no checkpoint has to hold it. */
  void shiftCentre(int feature, double shift) {
    if (plainCentres == null) {
      plainCentres = centres.clone();
    }
    centres[feature] += shift;
  }

  void restoreCentres() {
    if (plainCentres != null) {
      System.arraycopy(plainCentres, 0, centres, 0, features);
      plainCentres = null;
    }
  }

  /** About the size of the terms of a margin that cancel, as stored. */
  double offsetOfMargins(double[] x) {
    double sum = 0;
    for (int feature : centred) {
      for (int c = 0; c < classes; c++) {
        sum += Math.abs(centres[feature] * x[at(c, feature)]);
      }
    }
    return sum;
  }

  /** Turns a direction on centred features into the same on the raw ones. */
  void uncentreDirection(double[] direction) {
    for (int c = 0; free && c < classes; c++) {
      double shift = 0;
      for (int k = 0; k < centred.length - 1; k++) {
        shift += centres[centred[k]] * direction[at(c, centred[k])];
      }
      direction[at(c, features - 1)] -= shift / centres[features - 1];
    }
  }

  /** Turns a gradient on the raw features into that on the centred ones. */
  void centreGradient(double[] gradient) {
    for (int c = 0; free && c < classes; c++) {
      double slope = gradient[at(c, features - 1)] / centres[features - 1];
      for (int k = 0; k < centred.length - 1; k++) {
        gradient[at(c, centred[k])] -= centres[centred[k]] * slope;
      }
    }
  }

  /**
   * Whether μ alone settles the mean of a feature's weights over the classes, which is then 0 at
   * best.
   */
  boolean hasZeroMeans() {
    return classes > 1 && mu > 0 && term.isNone();
  }

  /** Sets a direction's means, which rounding would otherwise decide where μ is tiny. */
  void aimAtZeroMeans(double[] x, double[] direction) {
    for (int feature = 0; hasZeroMeans() && feature < features - (free ? 1 : 0); feature++) {
      double mean = 0;
      for (int c = 0; c < classes; c++) {
        mean += x[at(c, feature)] + direction[at(c, feature)];
      }
      mean /= classes;
      for (int c = 0; c < classes; c++) {
        direction[at(c, feature)] -= mean;
      }
    }
  }

  /** Keeps the sum of softmax's intercepts, as the other methods do. */
  void shareOutIntercepts(double[] direction) {
    if (classes == 1 || !free || isUnpenalised()) {
      return;
    }
    double mean = 0;
    for (int c = 0; c < classes; c++) {
      mean += direction[at(c, features - 1)] / classes;
    }
    for (int c = 0; c < classes; c++) {
      direction[at(c, features - 1)] -= mean;
    }
  }

  /** out = the sums from an offset on, plus μ times the vector but for the intercepts. */
  void addRidge(double[] sums, int offset, double[] vector, double[] out) {
    System.arraycopy(sums, offset, out, 0, size);
    for (int index = 0; index < size; index++) {
      out[index] += mu * vector[index];
    }
    for (int c = 0; free && c < classes; c++) {
      out[at(c, features - 1)] = sums[offset + at(c, features - 1)];
    }
  }

  /** Of two vectors, without the intercepts. */
  double penalisedDot(double[] p, double[] q) {
    int last = free ? features - 1 : features;
    if (layout.byFeature() || !free) {
      return dot(p, q, 0, last * classes);
    }
    double sum = 0;
    for (int c = 0; c < classes; c++) {
      sum += dot(p, q, c * features, c * features + last);
    }
    return sum;
  }

  static double dot(double[] p, double[] q, int from, int to) {
    // Four sums, which do not wait for each other.
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int index = from;
    for (; index < to - 3; index += 4) {
      a += p[index] * q[index];
      b += p[index + 1] * q[index + 1];
      c += p[index + 2] * q[index + 2];
      d += p[index + 3] * q[index + 3];
    }
    for (; index < to; index++) {
      a += p[index] * q[index];
    }
    return a + b + (c + d);
  }
}
