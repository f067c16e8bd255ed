package org.blocktrack.internal.newton;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.Arrays;
import java.util.stream.Stream;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.matrix.Band;
import org.blocktrack.internal.matrix.Gram;
import org.blocktrack.internal.matrix.PickedColumns;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;

/**
 * A matrix over the weights of some features, which every agent sums from its rows and the network
 * adds up: the Hessian, or the spread of the rows' gradients. The features are centred, any
 * intercept comes first, and each feature's classes follow each other.
 */
final class SummedMatrix {
  /**
   * A feature is far from its centre if its spread is under this share of its squares around it.
   */
  private static final double OFF_CENTRE = 1e-8;

  /**
   * The gradient is summed on the raw features, so only a centre this much nearer 0 gains digits.
   */
  private static final double NEARER_ZERO = 1e-2;

  private final Passes passes;
  private final Coordinates coordinates;
  private final Workspace space;
  private final int classes;

  /** Softmax needs a sum of rows for each pair of classes. */
  private final int pairs;

  private final ThreadTeam.Task task = this::addRows;
  private final Passes.Adder adder = this::addShare;
  private final double[] run = new double[1024];

  /** Whole, though it is symmetric. */
  double[][] entries = {};

  /** By row of the matrix, its coordinate. */
  int[] indices = {};

  int size;

  private PickedColumns picked = new PickedColumns(0, 0);
  private double[] diagonal = {};
  private Gram[] grams = {};
  private Band[][] sums = {};
  private int room;
  private int count;
  private boolean ofGradients;

  SummedMatrix(Passes passes, Workspace space) {
    this.passes = passes;
    this.space = space;
    coordinates = passes.coordinates;
    classes = coordinates.classes;
    pairs = pairsOf(classes);
  }

  static int pairsOf(int classes) {
    return Math.max(1, classes * (classes - 1) / 2);
  }

  private void makeRoom(int features) {
    if (features <= room) {
      return;
    }
    room = Math.min(coordinates.features, Math.max(features, room + room / 2));
    entries = new double[room * classes][room * classes];
    indices = new int[room * classes];
    diagonal = new double[indices.length];
    picked = new PickedColumns(passes.model.data().features(), room);
    grams = new Gram[passes.resources.team().size()];
    Arrays.setAll(grams, _ -> new Gram(passes.model.data(), room, Element.DOUBLE, space));
    sums = new Band[passes.shares.length][];
    Arrays.setAll(
        sums,
        _ ->
            Stream.of(space.rows(pairs, Band.entries(room, room), Element.DOUBLE))
                .map(values -> new Band(room, room, values))
                .toArray(Band[]::new));
  }

  /** With the L2 term. Collective. */
  void sumHessian(WorkingSet features) {
    ofGradients = false;
    sum(features);
    for (int i = 0; i < size; i++) {
      diagonal[i] = entries[i][i];
    }
    addRidge();
    for (int first = coordinates.free ? classes : 0;
        coordinates.hasZeroMeans() && first < size;
        first += classes) {
      stiffenMean(first);
    }
  }

  /**
   * A wild value drags a feature's mean far from the other rows. Once its own row has no curvature
   * left, the feature looks like the intercept. This moves such centres to the means by curvature,
   * and sums again. Returns whether it moved any. Collective.
   */
  boolean recentre(WorkingSet features) {
    boolean moved = false;
    for (int first = classes; coordinates.free && first < size; first += classes) {
      double ofIntercept = 0;
      double mixed = 0;
      double own = 0;
      for (int c = 0; c < classes; c++) {
        ofIntercept += diagonal[c];
        mixed += entries[c][first + c];
        own += diagonal[first + c];
      }
      int feature = features.at(first / classes);
      double shift = mixed / ofIntercept * coordinates.centres[coordinates.features - 1];
      double centre = coordinates.centres[feature];
      if (mixed / ofIntercept * mixed > (1 - OFF_CENTRE) * own
          && Math.abs(centre + shift) < NEARER_ZERO * Math.abs(centre)) {
        coordinates.shiftCentre(feature, shift);
        moved = true;
      }
    }
    if (moved) {
      sumHessian(features);
    }
    return moved;
  }

  /** Puts the present μ on the diagonal, in place of any other. */
  void addRidge() {
    for (int i = 0; i < size; i++) {
      entries[i][i] =
          diagonal[i]
              + (coordinates.isIntercept(coordinates.layout.featureAt(indices[i]))
                  ? 0
                  : coordinates.mu);
    }
  }

  /**
   * The mean over the classes is found apart, so it gets a curvature that spares the factor a weak
   * pivot.
   */
  private void stiffenMean(int first) {
    double added = 0;
    for (int i = first; i < first + classes; i++) {
      added += entries[i][i] / classes / classes;
    }
    for (int i = first; i < first + classes; i++) {
      for (int j = first; j < first + classes; j++) {
        entries[i][j] += added;
      }
    }
  }

  /**
   * The mean of ggᵀ over the rows' gradients g, in which a row of weight k is k rows. Collective.
   */
  void sumGradients(WorkingSet features) {
    ofGradients = true;
    sum(features);
  }

  private void sum(WorkingSet features) {
    count = features.count();
    makeRoom(count);
    size = count * classes;
    picked.clear();
    for (int place = 0; place < count; place++) {
      int feature = features.at(place);
      boolean centred = coordinates.free && !coordinates.isIntercept(feature);
      picked.add(coordinates.columns[feature], centred ? coordinates.centres[feature] : 0);
      for (int c = 0; c < classes; c++) {
        indices[place * classes + c] = coordinates.at(c, feature);
      }
    }
    double perRow = features.entriesARow();
    for (Gram gram : grams) {
      gram.pick(picked, perRow);
    }
    int rows = passes.model.data().count();
    passes
        .resources
        .team()
        .run(
            task,
            sums.length,
            (double) pairs * rows * Gram.rowNanos(perRow, count, Element.DOUBLE));
    // By their multiply-adds, of which a gradient has two for each entry and class.
    passes.spent.work +=
        (double) rows * pairs / classes * perRow * (perRow + 1) / (4 * features.entriesOfAll());
    unpack(passes.sum(pairs * packed(), adder));
  }

  private int packed() {
    return (int) Band.entries(count, count);
  }

  private void addRows(int index, int member) {
    for (int c = 0, pair = 0; pair < pairs; c++) {
      for (int other = Math.min(c + 1, classes - 1); other < classes; other++) {
        Band sum = sums[index][pair++].resized(count).cleared();
        if (ofGradients && classes > 1) {
          addRows(passes.shares[index], c, other, -1, grams[member], sum);
          sum.negate();
        }
        addRows(passes.shares[index], c, other, 1, grams[member], sum);
      }
    }
  }

  /** Takes the rows whose factor has this sign. */
  private void addRows(Share share, int c, int other, int sign, Gram gram, Band sum) {
    LinearModel model = passes.model;
    double scale = sign * model.data().scale() * model.data().scale();
    double[] factors = ofGradients ? share.slopes : share.curvatures;
    for (int r = 0; r < share.size; r++) {
      double factor = share.weights[r] * factors[c * share.size + r];
      if (classes > 1 || ofGradients) {
        factor *= factors[other * share.size + r];
      }
      if (ofGradients && factor != 0) {
        // Where classes are balanced, that scales each of a row's copies.
        factor *=
            (classes > 1 ? -1 : 1)
                * model.weights().at(share.row(r))
                / model.counts().at(share.row(r));
      }
      gram.add(share.row(r), Math.max(0, scale * factor), sum);
    }
    gram.finish(sum);
  }

  private void addShare(int share, double[] sum) {
    for (int pair = 0; pair < pairs; pair++) {
      for (int from = 0, at = pair * packed(); from < packed(); from += run.length) {
        int length = Math.min(run.length, packed() - from);
        MemorySegment.copy(
            sums[share][pair].values(),
            ValueLayout.JAVA_DOUBLE,
            (long) from * Double.BYTES,
            run,
            0,
            length);
        for (int k = 0; k < length; k++) {
          sum[at + from + k] += run[k];
        }
      }
    }
  }

  /** A pair's sum counts against the two classes together, and for each of them alone. */
  private void unpack(double[] summed) {
    for (int i = 0; i < size; i++) {
      Arrays.fill(entries[i], 0, size, 0);
    }
    for (int c = 0, at = 0; at < pairs * packed(); c++) {
      for (int other = Math.min(c + 1, classes - 1); other < classes; other++) {
        for (int first = 0; first < size; first += classes) {
          for (int second = first; second < size; second += classes) {
            add(first, second, c, other, summed[at++]);
          }
        }
      }
    }
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        entries[i][j] = entries[j][i];
      }
    }
  }

  private void add(int first, int second, int c, int other, double value) {
    entries[first + c][second + c] += value;
    if (other != c) {
      entries[first + other][second + other] += value;
      entries[first + c][second + other] = -value;
      entries[first + other][second + c] = -value;
    }
  }
}
