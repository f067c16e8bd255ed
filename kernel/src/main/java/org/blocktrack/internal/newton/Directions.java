package org.blocktrack.internal.newton;

import java.util.Arrays;
import java.util.function.Supplier;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Workspace;

/**
 * Finds each Newton step's direction, on the summed Hessian or by its products, whichever is
 * cheaper.
 */
final class Directions {
  /** Where kinks stop weights, a step by products makes so much less progress. */
  private static final double PRODUCTS_AMONG_KINKS = 6;

  /** A doubtful factor guides conjugate gradients this far, in at most so many products. */
  private static final double REFINED = 1e-6;

  private static final int MOST_REFINEMENTS = 30;

  /** Those that depend on the ones before them, which are held where they started. */
  final boolean[] dependent;

  private final Passes passes;
  private final Coordinates coordinates;
  private final NewtonCosts costs;
  private final WorkingSet features;
  private final SummedMatrix hessian;
  private final ConjugateGradients solver;
  private final HessianFactor factor;
  private final KinkedModel kinked;
  private final WideStep wide;

  /** Whether the Hessian never changes, and is still the one of the working set. */
  private boolean kept;

  private boolean searchedForDependence;
  private boolean wasPrepared;
  private boolean spoilt;

  /** The most that a step has taken, or is expected to. */
  private long products;

  Directions(Passes passes) {
    this.passes = passes;
    coordinates = passes.coordinates;
    LinearModel model = passes.model;
    Workspace space = passes.resources.space();
    features = new WorkingSet(coordinates, model.totalRows());
    double entries = features.entriesOfAll();
    costs =
        new NewtonCosts(
            model.totalRows(),
            entries,
            coordinates.features,
            coordinates.classes,
            passes.resources.agents(),
            entries < coordinates.features);
    hessian = new SummedMatrix(passes, space);
    solver = new ConjugateGradients(passes);
    Face face = new Face(space);
    factor = new HessianFactor(passes, hessian, face, solver.search, solver.image);
    kinked = new KinkedModel(coordinates, hessian, face);
    wide = new WideStep(passes, solver);
    dependent = new boolean[coordinates.isUnpenalised() ? coordinates.size : 0];
    // One Hessian serves a quadratic for all its steps.
    products = NewtonCosts.USUAL_PRODUCTS * (model.loss().isQuadratic() ? 8L : 1);
  }

  /**
   * The gradient and the direction are on the centred features, whose centres this may shift.
   * Collective.
   */
  void find(double[] x, Supplier<double[]> centredGradient, double curvature, double[] direction) {
    spoilt = false;
    double[] gradient = centredGradient.get();
    boolean quadratic = passes.model.loss().isQuadratic();
    kept &= !features.choose(x, gradient, quadratic);
    if (!kept && !isWorthSumming()) {
      products = Math.max(products, wide.solve(x, gradient, curvature, direction));
      return;
    }
    if (!kept) {
      hessian.sumHessian(features);
      kept = quadratic;
      if (!quadratic && hessian.recentre(features)) {
        gradient = centredGradient.get();
      }
    }
    if (coordinates.kinked) {
      kinked.solve(x, gradient, features.isCramped(), direction);
    } else {
      solveSmooth(gradient, direction);
    }
  }

  /**
   * Without a penalty it is wherever it can be, since only the factor shows which columns depend on
   * others.
   */
  private boolean isWorthSumming() {
    double summed = costs.summedNanos(features.count(), features.entriesARow());
    double byProducts =
        products * costs.productNanos() * (coordinates.kinked ? PRODUCTS_AMONG_KINKS : 1);
    return Double.isFinite(summed)
        && (summed <= byProducts
            || coordinates.isUnpenalised()
            || features.count() * coordinates.classes <= WorkingSet.FEW);
  }

  private void solveSmooth(double[] gradient, double[] direction) {
    boolean searches = coordinates.isUnpenalised() && !searchedForDependence;
    boolean doubtful = factor.factorise(searches);
    if (searches && markDependent() && !passes.model.loss().isQuadratic()) {
      // Where a few rows hold nearly all the curvature, any columns would seem to depend on each
      // other.
      passes.withEvenCurvatures(
          () -> {
            hessian.sumHessian(features);
            factor.factorise(true);
          });
      markDependent();
      hessian.sumHessian(features);
      holdDependent();
      doubtful = factor.factorise(false);
    }
    holdDependent();
    searchedForDependence = true;
    for (int index = 0; index < gradient.length; index++) {
      solver.residual[index] = -gradient[index];
    }
    if (doubtful) {
      Arrays.fill(direction, 0);
      solver.solve(factor, REFINED, MOST_REFINEMENTS, direction);
    }
    // Rounding can leave conjugate gradients no first step, which would pass for an optimum.
    if (!doubtful || squares(direction) == 0) {
      factor.apply(solver.residual, direction);
    }
    if (doubtful && !Double.isFinite(squares(direction))) {
      Arrays.fill(direction, 0);
      spoilt = true;
    }
    spoilt |= passes.mayRecede() && hasLostAColumn();
  }

  private static double squares(double[] vector) {
    return Coordinates.dot(vector, vector, 0, vector.length);
  }

  /**
   * Those that the factor has dropped. Returns whether any is more than an empty column, such as a
   * one-hot reference.
   */
  private boolean markDependent() {
    boolean any = false;
    for (int place = 0; place < factor.face.count; place++) {
      int row = factor.face.rows[place];
      dependent[hessian.indices[row]] = factor.face.isDropped(place);
      any |= factor.face.isDropped(place) && hessian.entries[row][row] > 0;
    }
    return any;
  }

  private boolean hasLostAColumn() {
    for (int place = 0; place < factor.face.count; place++) {
      if (factor.face.isDropped(place) && !dependent[hessian.indices[factor.face.rows[place]]]) {
        return true;
      }
    }
    return false;
  }

  private void holdDependent() {
    for (int index = 0; index < dependent.length; index++) {
      coordinates.held[index] |= dependent[index];
    }
  }

  /** Whether rounding took a part of the last direction, which then promises too little. */
  boolean isSpoilt() {
    return spoilt;
  }

  void renewRidge() {
    if (kept) {
      hessian.addRidge();
    }
  }

  /** Whether the Hessian on all the features is small enough to sum. */
  boolean canSumAll() {
    return Double.isFinite(costs.summedNanos(coordinates.features, costs.entries()));
  }

  /** After a checkpoint has been read, {@link #restore} must follow. */
  void persist(Archive archive) {
    features.persist(archive);
    archive.flags(dependent);
    kept = archive.value(kept);
    searchedForDependence = archive.value(searchedForDependence);
    products = archive.value(products);
    wasPrepared = archive.value(wide.isPrepared());
  }

  /** Makes again what is too large to store. Collective. */
  void restore() {
    holdDependent();
    if (kept) {
      hessian.sumHessian(features);
    }
    if (wasPrepared) {
      wide.prepare();
    }
  }
}
