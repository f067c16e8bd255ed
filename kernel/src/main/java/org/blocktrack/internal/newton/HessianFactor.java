package org.blocktrack.internal.newton;

import org.blocktrack.internal.matrix.Band;
import org.blocktrack.internal.memory.Element;

/**
 * The factor of the summed Hessian on the weights that are not held. Squaring the rows loses half
 * their digits, so a weak pivot is measured again on the rows themselves. That tells a column that
 * depends on others from one that only nearly does.
 */
final class HessianFactor implements ConjugateGradients.Preconditioner {
  /** A column depends on others if they leave no more than this share of its squares. */
  private static final double DEPENDENT = 1e-16;

  /** Each repair takes a pass, so further pivots are only raised. */
  private static final int MOST_REPAIRS = 24;

  final Face face;

  private final Passes passes;
  private final SummedMatrix hessian;
  private final double[] flat;
  private final double[] image;
  private final Band.Repair repair = this::repair;
  private int repairsLeft;
  private boolean doubtful;

  HessianFactor(Passes passes, SummedMatrix hessian, Face face, double[] flat, double[] image) {
    this.passes = passes;
    this.hessian = hessian;
    this.face = face;
    this.flat = flat;
    this.image = image;
  }

  /**
   * Returns whether the factor is only roughly right. Collective.
   *
   * @param thorough whether to measure every weak pivot
   */
  boolean factorise(boolean thorough) {
    face.clear(hessian);
    for (int row = 0; row < hessian.size; row++) {
      if (!passes.coordinates.held[hessian.indices[row]]) {
        face.add(row);
      }
    }
    repairsLeft = thorough ? face.count : MOST_REPAIRS;
    doubtful = false;
    face.factorise(hessian, repair);
    return doubtful;
  }

  private double repair(int place, double diagonal) {
    double pivot = Face.RAISE.pivot(place, diagonal);
    if (repairsLeft-- > 0) {
      face.findFlattest(place);
      face.spread(hessian, flat);
      passes.multiply(flat, image);
      pivot = Coordinates.dot(flat, image, 0, flat.length);
      double least = DEPENDENT * diagonal + lostToOffsets();
      if (!(pivot > least)) {
        // Only rounding pulls along this direction, and a tiny μ would let it pull far.
        return passes.coordinates.mu > 0 ? least : 0;
      }
    }
    doubtful = true;
    return pivot;
  }

  /** The products are made on the raw rows, whose offsets cancel only up to rounding. */
  private double lostToOffsets() {
    Coordinates all = passes.coordinates;
    double error =
        all.free
            ? 4
                * Element.DOUBLE.epsilon()
                * all.offsetOfMargins(flat)
                / all.centres[all.features - 1]
            : 0;
    return error * error * hessian.entries[0][0];
  }

  @Override
  public void apply(double[] residual, double[] out) {
    for (int i = 0; i < face.count; i++) {
      face.vector[i] = residual[hessian.indices[face.rows[i]]];
    }
    face.solve();
    face.spread(hessian, out);
  }
}
