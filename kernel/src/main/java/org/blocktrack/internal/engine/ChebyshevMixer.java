package org.blocktrack.internal.engine;

import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;

/** Mixes X and Y by a Chebyshev polynomial in W, in place of W. */
final class ChebyshevMixer extends Mixer {
  private static final int LONGEST_TILE = 4096;

  private final MatrixMixer ofX;
  private final MatrixMixer ofY;

  ChebyshevMixer(
      Resources resources, Links links, Chebyshev polynomial, SharedRows x, SharedRows y) {
    super(resources, x, y, LONGEST_TILE, 2.0 * resources.local());
    ofX = new MatrixMixer(resources, links, polynomial, x);
    ofY = new MatrixMixer(resources, links, polynomial, y);
  }

  @Override
  public void mix(MixingOrder what, double stepSize) {
    if (what.stepsFirst && stepSize != 0) {
      x.subtract(stepSize, y);
      x.publish();
    }
    if (what.mixesX) {
      ofX.mix();
    }
    if (what.mixesY) {
      ofY.mix();
    }
    super.mix(what, stepSize);
  }

  /** Takes the results back. */
  @Override
  void mixTile(int start, int length, int member) {
    for (int agent = 0; agent < resources.local(); agent++) {
      if (pass.mixesX) {
        ops.combine(
            x.row(agent),
            start,
            1,
            ofX.row(agent),
            start,
            pass.stepsFirst ? 0 : -step,
            y.row(agent),
            start,
            length);
      }
      if (pass.mixesY) {
        ops.scale(y.row(agent), start, 1, ofY.row(agent), start, length);
      }
    }
  }
}
