package org.blocktrack.internal.newton;

import java.util.Arrays;
import org.blocktrack.internal.matrix.Band;

/**
 * Minimises the quadratic model with the L1 term and the bounds, on the summed Hessian. Coordinate
 * descent finds which weights move, and a factor finishes those where it would crawl. It needs no
 * message.
 */
final class KinkedModel {
  /** It is done once a sweep gains no more than this share of what the first did. */
  private static final double SHARE_LEFT = 1e-7;

  private static final double ROUGH_SHARE_LEFT = 1e-3;

  private static final int MOST_ROUNDS = 50;

  /** A factor that takes fewer multiply-adds than this is always made, for an exact answer. */
  private static final double CHEAP = 1e6;

  private static final double MOST_WORK_OF_FACTORS = 2e8;

  /**
   * The first move settles the curved directions, and the others follow those that are nearly flat.
   */
  private static final int MOST_FLAT_MOVES = 3;

  /** Rounding hides a curvature below this share of the diagonal's. */
  private static final double LEAST_CURVATURE = 1e-14;

  private final Coordinates coordinates;
  private final SummedMatrix hessian;
  private final Face face;

  /** By row of the Hessian: the point, and the model's slope there. */
  private double[] point = {};

  private double[] slope = {};
  private double[] l1 = {};
  private double[] lower = {};
  private double[] upper = {};

  KinkedModel(Coordinates coordinates, SummedMatrix hessian, Face face) {
    this.coordinates = coordinates;
    this.hessian = hessian;
    this.face = face;
  }

  /** The gradient and the direction are on the centred features. */
  void solve(double[] x, double[] gradient, boolean roughly, double[] direction) {
    start(x, gradient);
    double goal = (roughly ? ROUGH_SHARE_LEFT : SHARE_LEFT) * sweep(true);
    for (int round = 0; round < MOST_ROUNDS && goal > 0; round++) {
      listFace();
      double budget = Band.factorWork(face.count, face.count) / 2;
      if (!settles(goal, budget / ((double) face.count * hessian.size))
          || (budget < CHEAP && !roughly)) {
        finishFace();
      }
      if (sweep(true) <= goal) {
        break;
      }
    }
    Arrays.fill(direction, 0);
    for (int i = 0; i < hessian.size; i++) {
      direction[hessian.indices[i]] = point[i] - origin(i, x);
    }
  }

  /**
   * Sweeps over the free weights, at most so often. Sweeps tend to slow down, so it leaves the rest
   * to a factor once the face holds still and their rate says that they would not do.
   */
  private boolean settles(double goal, double mostSweeps) {
    double before = Double.POSITIVE_INFINITY;
    for (int sweeps = 1; sweeps < mostSweeps + 1; sweeps++) {
      int free = face.count;
      double gain = sweep(false);
      if (gain <= goal) {
        return true;
      }
      listFace();
      if (face.count == free
          && Band.factorWork(free, free) < MOST_WORK_OF_FACTORS / 2
          && (mostSweeps - sweeps) * StrictMath.log(gain / before) > StrictMath.log(goal / gain)) {
        return false;
      }
      before = gain;
    }
    return false;
  }

  /** An intercept is counted from where it is, which keeps its digits. */
  private double origin(int row, double[] x) {
    return coordinates.free && row < coordinates.classes ? 0 : x[hessian.indices[row]];
  }

  private void start(double[] x, double[] gradient) {
    int room = hessian.indices.length;
    if (point.length < room) {
      point = new double[room];
      slope = new double[room];
      l1 = new double[room];
      lower = new double[room];
      upper = new double[room];
    }
    for (int i = 0; i < hessian.size; i++) {
      int index = hessian.indices[i];
      point[i] = origin(i, x);
      slope[i] = gradient[index];
      l1[i] = coordinates.l1(index);
      lower[i] = coordinates.held[index] ? point[i] : coordinates.lower(index);
      upper[i] = coordinates.held[index] ? point[i] : coordinates.upper(index);
    }
  }

  private boolean isFree(int i) {
    return (point[i] != 0 || l1[i] == 0) && point[i] > lower[i] && point[i] < upper[i];
  }

  /** Returns about twice what the model fell. */
  private double sweep(boolean all) {
    double gain = 0;
    for (int i = 0; i < hessian.size; i++) {
      if (all || isFree(i)) {
        double curvature = hessian.entries[i][i];
        double pulled = curvature * point[i] - slope[i];
        double shrunk =
            Math.abs(pulled) <= l1[i]
                ? 0
                : point[i] - (slope[i] + Math.copySign(l1[i], pulled)) / curvature;
        double target = Math.min(upper[i], Math.max(lower[i], shrunk));
        if (target != point[i] && Double.isFinite(target)) {
          gain += curvature * (target - point[i]) * (target - point[i]);
          moveTo(i, target);
        }
      }
    }
    return gain;
  }

  private void moveTo(int i, double target) {
    double move = target - point[i];
    double[] row = hessian.entries[i];
    double[] slopes = slope;
    for (int j = 0, size = hessian.size; j < size; j++) {
      slopes[j] += move * row[j];
    }
    point[i] = target;
  }

  private void listFace() {
    face.clear(hessian);
    for (int i = 0; i < hessian.size; i++) {
      if (isFree(i)) {
        face.add(i);
      }
    }
  }

  /**
   * Heads for the minimum over the free weights. One that meets a kink stays there, and the rest go
   * on.
   */
  private void finishFace() {
    int flatMoves = 0;
    boolean flat = true;
    for (double work = 0; work < MOST_WORK_OF_FACTORS; work += (double) face.count * hessian.size) {
      // Dropping a row would lose the digits of a factor that has weak pivots.
      if (flat) {
        listFace();
        flat = face.factorise(hessian, Face.RAISE) > 0;
        work += Band.factorWork(face.count, face.count);
      }
      for (int place = 0; place < face.count; place++) {
        int i = face.rows[place];
        face.vector[place] = -(slope[i] + Math.copySign(l1[i], point[i]));
      }
      face.solve();
      double length = flat ? bestLength() : 1;
      int stopped = -1;
      for (int place = 0; place < face.count; place++) {
        double reach = (kinkAhead(place) - point[face.rows[place]]) / face.vector[place];
        if (face.vector[place] != 0 && reach < length) {
          length = reach;
          stopped = place;
        }
      }
      for (int place = 0; place < face.count; place++) {
        int i = face.rows[place];
        double target =
            place == stopped ? kinkAhead(place) : point[i] + length * face.vector[place];
        if (target != point[i]) {
          moveTo(i, Math.min(upper[i], Math.max(lower[i], target)));
        }
      }
      if (stopped < 0 && (!flat || ++flatMoves == MOST_FLAT_MOVES)) {
        return;
      }
      if (!flat) {
        face.drop(stopped);
      }
    }
  }

  /** Along the face's vector, which raised pivots have made too short. */
  private double bestLength() {
    double fall = 0;
    double curvature = 0;
    double diagonal = 0;
    for (int place = 0; place < face.count; place++) {
      int i = face.rows[place];
      double move = face.vector[place];
      fall -= move * (slope[i] + Math.copySign(l1[i], point[i]));
      diagonal += move * move * hessian.entries[i][i];
      for (int other = 0; other < face.count; other++) {
        curvature += move * hessian.entries[i][face.rows[other]] * face.vector[other];
      }
    }
    return fall > 0 && diagonal > 0 ? fall / Math.max(curvature, LEAST_CURVATURE * diagonal) : 0;
  }

  private double kinkAhead(int place) {
    int i = face.rows[place];
    if (face.vector[place] > 0) {
      return point[i] < 0 && l1[i] > 0 ? Math.min(0, upper[i]) : upper[i];
    }
    return point[i] > 0 && l1[i] > 0 ? Math.max(0, lower[i]) : lower[i];
  }
}
