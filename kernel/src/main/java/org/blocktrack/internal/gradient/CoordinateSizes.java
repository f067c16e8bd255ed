package org.blocktrack.internal.gradient;

import java.util.Arrays;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.matrix.Convexity;

/** How much each coordinate curves the objective, up to a common factor, over all ranks. */
public interface CoordinateSizes extends AutoCloseable {
  double meanSquareAt(int coordinate);

  /** The factors that suit these sizes. */
  FeatureScaling scaling();

  @Override
  default void close() {}

  /** Those of a quadratic, from the diagonal of Σ Q_i. Collective. */
  static CoordinateSizes of(QuadraticModel model, Exchange exchange) {
    double[] diagonal = Convexity.diagonalOfSum(model.squares(), exchange);
    Arrays.setAll(diagonal, j -> diagonal[j] + (model.intercepts().include(j) ? 0 : model.mu()));
    return new CoordinateSizes() {
      @Override
      public double meanSquareAt(int coordinate) {
        return diagonal[coordinate];
      }

      @Override
      public FeatureScaling scaling() {
        return FeatureScaling.ofDiagonal(diagonal);
      }
    };
  }
}
