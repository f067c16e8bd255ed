package org.blocktrack.internal.newton;

/**
 * Solves with the Hessian by its products with vectors, each of which is a sum over the network.
 */
final class ConjugateGradients {
  /** Roughly solves with the Hessian, and gives 0 for each weight that must not move. */
  @FunctionalInterface
  interface Preconditioner {
    void apply(double[] residual, double[] out);
  }

  /** What is left of the right-hand side. */
  final double[] residual;

  /** Scratch vectors between solves. */
  final double[] search;

  final double[] image;

  private final Passes passes;
  private final int size;

  ConjugateGradients(Passes passes) {
    this.passes = passes;
    size = passes.coordinates.size;
    residual = new double[size];
    search = new double[size];
    image = new double[size];
  }

  /**
   * Adds to the direction until the residual has fallen to a share of itself, and returns how many
   * products that took. Collective.
   */
  int solve(Preconditioner preconditioner, double share, int most, double[] direction) {
    preconditioner.apply(residual, search);
    double left = Coordinates.dot(residual, search, 0, size);
    double goal = share * share * left;
    int products = 0;
    while (products < most && left > goal) {
      passes.multiply(search, image);
      products++;
      double length = left / Coordinates.dot(search, image, 0, size);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      for (int index = 0; index < size; index++) {
        direction[index] += length * search[index];
        residual[index] -= length * image[index];
      }
      preconditioner.apply(residual, image);
      double before = left;
      left = Coordinates.dot(residual, image, 0, size);
      double kept = left / before;
      for (int index = 0; index < size; index++) {
        search[index] = image[index] + kept * search[index];
      }
    }
    return products;
  }
}
