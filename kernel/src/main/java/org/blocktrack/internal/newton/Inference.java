package org.blocktrack.internal.newton;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Workspace;

/**
 * What the summed matrices say of the weights at the point of a {@link NewtonSearch}. Collective.
 */
public record Inference(NewtonSearch search) {
  /**
   * A direction's part is named if it moves the margins by this share of what its largest part
   * does.
   */
  private static final double NOTABLE = 1e-3;

  /**
   * In the host's order: those that run off if there is no optimum, and else those that depend on
   * others.
   */
  public int[] undetermined() {
    Coordinates coordinates = search.coordinates;
    if (isUnpenalised() && search.isFinite()) {
      search.plan();
    }
    if (!search.isUnbounded()) {
      boolean[] dependent = search.directions.dependent;
      return IntStream.concat(
              IntStream.range(0, dependent.length)
                  .filter(index -> dependent[index])
                  .map(this::inHostsOrder),
              ofEmptyColumns())
          .sorted()
          .toArray();
    }
    double[] squares = search.passes.squares();
    double[] moves = new double[coordinates.size];
    Arrays.setAll(
        moves,
        index -> {
          int feature = coordinates.layout.featureAt(index);
          return coordinates.isIntercept(feature)
              ? 0
              : Math.abs(search.direction[index]) * Math.sqrt(squares[coordinates.at(0, feature)]);
        });
    double largest = Arrays.stream(moves).max().orElseThrow();
    return IntStream.range(0, moves.length)
        .filter(index -> moves[index] > NOTABLE * largest)
        .map(this::inHostsOrder)
        .sorted()
        .toArray();
  }

  private boolean isUnpenalised() {
    return search.coordinates.isUnpenalised() && search.coordinates.term.hosts() == null;
  }

  /** The search leaves out wide rows' empty columns. The first of several classes is held. */
  private IntStream ofEmptyColumns() {
    Layout whole = search.passes.model.layout();
    int n = search.passes.resources.features();
    return !isUnpenalised() || n > NewtonCosts.MOST_TERMS
        ? IntStream.empty()
        : IntStream.range(whole.classes() > 1 ? whole.features() : 0, n)
            .filter(j -> Arrays.binarySearch(search.coordinates.columns, j % whole.features()) < 0);
  }

  private int inHostsOrder(int index) {
    return search.passes.model.layout().coordinateAt(search.coordinates.inWhole(index));
  }

  /** H⁻¹ or H⁻¹MH⁻¹, in the host's order, with 0 for the weights that are held. */
  public double[][] covariance(boolean robust) {
    Passes passes = search.passes;
    int n = passes.resources.features();
    Require.that(
        isUnpenalised(),
        "A penalised fit has no standard errors. Set μ to 0, with no L1 term, box or proximal"
            + " map.");
    Require.that(
        n <= NewtonCosts.MOST_TERMS && search.directions.canSumAll(),
        "The covariance of " + n + " weights is too large to sum. Use fewer features or classes.");
    search.plan();
    return onRawFeatures(passes.withSecondDerivatives(() -> onCentredFeatures(robust)), n);
  }

  private double[][] onCentredFeatures(boolean robust) {
    Passes passes = search.passes;
    Coordinates coordinates = search.coordinates;
    double[][] centred = new double[coordinates.size][];
    try (Workspace scratch = new Workspace(Element.DOUBLE)) {
      WorkingSet all = new WorkingSet(coordinates, passes.model.totalRows());
      all.takeAll();
      SummedMatrix matrix = new SummedMatrix(passes, scratch);
      matrix.sumHessian(all);
      ConjugateGradients solver = new ConjugateGradients(passes);
      HessianFactor factor =
          new HessianFactor(passes, matrix, new Face(scratch), solver.search, solver.image);
      boolean doubtful = factor.factorise(true);
      Arrays.setAll(centred, index -> columnOfInverse(index, factor, solver, doubtful));
      if (robust) {
        matrix.sumGradients(all);
        centred = sandwich(centred, matrix);
      }
    }
    return centred;
  }

  private double[] columnOfInverse(
      int index, HessianFactor factor, ConjugateGradients solver, boolean doubtful) {
    double[] column = new double[solver.residual.length];
    Arrays.fill(solver.residual, 0);
    solver.residual[index] = 1;
    if (doubtful && column.length <= WorkingSet.FEW) {
      solver.solve(factor, 1e-8, 10, column);
    } else {
      factor.apply(solver.residual, column);
    }
    return column;
  }

  private static double[][] sandwich(double[][] bread, SummedMatrix meat) {
    double[][] product = new double[meat.size][bread.length];
    double[][] whole = new double[bread.length][bread.length];
    for (int i = 0; i < meat.size; i++) {
      for (int j = 0; j < meat.size; j++) {
        addTo(product[i], meat.entries[i][j], bread[meat.indices[j]]);
      }
      for (int row = 0; row < bread.length; row++) {
        addTo(whole[row], bread[meat.indices[i]][row], product[i]);
      }
    }
    return whole;
  }

  private static void addTo(double[] sum, double factor, double[] row) {
    for (int j = 0; factor != 0 && j < sum.length; j++) {
      sum[j] += factor * row[j];
    }
  }

  private double[][] onRawFeatures(double[][] centred, int n) {
    Coordinates coordinates = search.coordinates;

    Stream.of(centred).forEach(coordinates::uncentreDirection);
    double[][] raw = new double[n][n];
    double[] column = new double[centred.length];
    for (int index = 0; index < centred.length; index++) {
      for (int row = 0; row < centred.length; row++) {
        column[row] = centred[row][index];
      }
      coordinates.uncentreDirection(column);
      for (int row = 0; row < centred.length; row++) {
        raw[inHostsOrder(row)][inHostsOrder(index)] = column[row];
      }
    }
    return raw;
  }
}
