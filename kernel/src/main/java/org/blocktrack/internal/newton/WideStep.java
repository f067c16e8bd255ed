package org.blocktrack.internal.newton;

import java.util.Arrays;

/** A direction by conjugate gradients, where the features are too many for their Hessian. */
final class WideStep implements ConjugateGradients.Preconditioner {
  private static final double RESIDUAL_LEFT = 0.1;

  /** Less, where the step's gain is all that tells how near the optimum is. */
  private static final double RESIDUAL_LEFT_UNPENALISED = 0.01;

  /**
   * The preconditioner is μ plus this share of the loss's diagonal. All of it would scatter the
   * many eigenvalues that rare features leave at μ.
   */
  private static final double SHARE_OF_DIAGONAL = 0.01;

  private static final int MOST_PRODUCTS = 500;

  /** How often weights that cross a kink are put on it, and the others solved for again. */
  private static final int CORRECTIONS = 3;

  private final Passes passes;
  private final Coordinates coordinates;
  private final ConjugateGradients solver;

  /** By feature, its mean square around its centre; empty until it is needed. */
  private double[] squares = {};

  private double[] inverses = {};

  WideStep(Passes passes, ConjugateGradients solver) {
    this.passes = passes;
    this.solver = solver;
    coordinates = passes.coordinates;
  }

  boolean isPrepared() {
    return squares.length > 0;
  }

  /** Collective. */
  void prepare() {
    double[] summed = passes.squares();
    double scale = passes.model.data().scale();
    squares = new double[coordinates.features];
    for (int feature = 0; feature < squares.length; feature++) {
      double spread = summed[coordinates.at(0, feature)];
      double centre = coordinates.centres[feature] * coordinates.centres[feature];
      squares[feature] = scale * scale * (spread > 1e-24 * centre ? spread : centre);
    }
    inverses = new double[coordinates.size];
  }

  /**
   * The gradient and the direction are on the centred features. Returns the products made.
   * Collective.
   */
  int solve(double[] x, double[] gradient, double curvature, double[] direction) {
    if (!isPrepared()) {
      prepare();
    }
    weigh(curvature);
    Arrays.fill(direction, 0);
    if (coordinates.kinked) {
      return solveBetweenKinks(x, gradient, direction);
    }
    for (int index = 0; index < direction.length; index++) {
      solver.residual[index] = -gradient[index];
    }
    return solver.solve(
        this,
        coordinates.mu > 0 ? RESIDUAL_LEFT : RESIDUAL_LEFT_UNPENALISED,
        MOST_PRODUCTS,
        direction);
  }

  private void weigh(double curvature) {
    for (int feature = 0; feature < squares.length; feature++) {
      double diagonal =
          SHARE_OF_DIAGONAL * curvature * squares[feature]
              + (coordinates.isIntercept(feature) ? 0 : coordinates.mu);
      for (int c = 0; c < coordinates.classes; c++) {
        int index = coordinates.at(c, feature);
        inverses[index] = coordinates.held[index] || diagonal == 0 ? 0 : 1 / diagonal;
      }
    }
  }

  @Override
  public void apply(double[] residual, double[] out) {
    double[] factors = inverses;
    for (int index = 0; index < factors.length; index++) {
      out[index] = factors[index] * residual[index];
    }
  }

  /** Each weight stays on the side of its kinks toward which it starts. */
  private int solveBetweenKinks(double[] x, double[] gradient, double[] direction) {
    for (int index = 0; index < x.length; index++) {
      solver.residual[index] = -coordinates.steepest(index, x[index], gradient[index]);
      inverses[index] =
          solver.residual[index] == 0 && coordinates.isAtKink(index, x[index])
              ? 0
              : inverses[index];
    }
    int products = 0;
    for (int correction = 0; ; correction++) {
      // The free weights may outnumber the rows, and a long solve would then only run off.
      products += solver.solve(this, RESIDUAL_LEFT, MOST_PRODUCTS / 10, direction);
      if (!stopAtKinks(x, gradient, direction) || correction == CORRECTIONS) {
        break;
      }
      passes.multiply(direction, solver.image);
      products++;
      for (int index = 0; index < x.length; index++) {
        solver.residual[index] =
            -coordinates.steepest(index, x[index], gradient[index]) - solver.image[index];
      }
    }
    double slope = 0;
    for (int index = 0; index < x.length; index++) {
      slope += direction[index] * coordinates.steepest(index, x[index], gradient[index]);
    }
    if (!(slope < 0)) {
      descend(x, gradient, direction);
    }
    return products;
  }

  /** A scaled step along the gradient, which is always a way down. */
  private void descend(double[] x, double[] gradient, double[] direction) {
    for (int index = 0; index < x.length; index++) {
      double size = squares[coordinates.layout.featureAt(index)] + coordinates.mu;
      direction[index] =
          coordinates.held[index] || size == 0
              ? 0
              : -coordinates.steepest(index, x[index], gradient[index]) / size;
    }
    stopAtKinks(x, gradient, direction);
  }

  /** Returns whether any weight was stopped. Those take no further part. */
  private boolean stopAtKinks(double[] x, double[] gradient, double[] direction) {
    boolean any = false;
    for (int index = 0; index < x.length; index++) {
      if (direction[index] != 0) {
        double target = x[index] + direction[index];
        double side = x[index] != 0 ? x[index] : -gradient[index];
        double kept = coordinates.l1(index) > 0 && target * side < 0 ? 0 : target;
        kept = Math.min(coordinates.upper(index), Math.max(coordinates.lower(index), kept));
        if (kept != target) {
          direction[index] = kept - x[index];
          inverses[index] = 0;
          any = true;
        }
      }
    }
    return any;
  }
}
