package org.blocktrack.internal.matrix;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Workspace;

/** Checks that matrices are symmetric and convex, and proves how convex their sum is. */
public final class Convexity {
  /** Entries across the diagonal may differ by so many roundings. */
  private static final double ROUNDINGS = 64;

  /** A factor may take about a second, and 256 MB. */
  private static final double MOST_WORK = 5e9;

  private static final long MOST_ENTRIES = 1 << 25;
  private static final int PROBING_STEPS = 200;
  private static final int INVERSE_STEPS = 12;
  private static final int PROOFS = 8;

  private Convexity() {}

  /** The name starts the message of a refusal. */
  public static void require(SquareRows matrix, String name) {
    double[] diagonal = matrix.diagonal();
    matrix.forEach(
        (row, column, value) -> {
          double across = matrix.at(/* row= */ column, /* column= */ row);
          double size = Math.sqrt(Math.abs(diagonal[row])) * Math.sqrt(Math.abs(diagonal[column]));
          if (Math.abs(value - across)
              > ROUNDINGS * matrix.rounding() * Math.max(size, Math.abs(value))) {
            throw new IllegalArgumentException(
                "%s is not symmetric: it has %s in row %s and column %s, and %s across the diagonal. Give both halves, as in (Q + Qᵀ)/2."
                    .formatted(name, value, row, column, across));
          }
          if (diagonal[row] <= 0) {
            throw notConvex(
                name,
                "row " + row + " is not all 0, and has " + diagonal[row] + " on the diagonal");
          }
        });
    double[] dominance = new double[matrix.size()];
    matrix.addDominance(dominance);
    int width = matrix.width();
    double allowance =
        Math.max(roundingOfFactor(width), Math.min(width, 256) * 4 * matrix.rounding());
    if (IntStream.range(0, diagonal.length)
        .allMatch(j -> dominance[j] >= -allowance * diagonal[j])) {
      return;
    }
    if (canFactorise(matrix.size(), width)) {
      requireFactor(matrix, diagonal, width, allowance, name);
    } else if (findsNegativeCurvature(matrix, diagonal, allowance)) {
      throw notConvex(name, "it curves downward in some direction");
    }
  }

  private static IllegalArgumentException notConvex(String name, String sign) {
    return new IllegalArgumentException(
        name + " is not convex: " + sign + ". Give a matrix with no negative eigenvalue.");
  }

  private static boolean canFactorise(int size, int width) {
    return Band.factorWork(size, width) <= MOST_WORK && Band.entries(size, width) <= MOST_ENTRIES;
  }

  /** A factor is exact for a matrix that differs by at most this share of the diagonal. */
  private static double roundingOfFactor(int width) {
    return (width + 2.0) * (width + 2.0) * Element.DOUBLE.epsilon();
  }

  private static void requireFactor(
      SquareRows matrix, double[] diagonal, int width, double allowance, String name) {
    try (Workspace scratch = new Workspace(Element.DOUBLE)) {
      Band band = Band.of(matrix.size(), width, scratch);
      matrix.addTo(band);
      for (int j = 0; j < diagonal.length; j++) {
        band.add(j, j, diagonal[j] == 0 ? 1 : allowance * diagonal[j]);
      }
      if (band.factorise(0, Band.Repair.DROP) > 0) {
        int last = IntStream.range(0, diagonal.length).filter(band::isDropped).min().orElseThrow();
        throw notConvex(name, "it curves downward along a mix of the coordinates 0 to " + last);
      }
    }
  }

  /** By conjugate gradients, which find a clear fault but cannot prove that there is none. */
  private static boolean findsNegativeCurvature(
      SquareRows matrix, double[] diagonal, double allowance) {
    double[] unit = Arrays.stream(diagonal).map(d -> d > 0 ? 1 / Math.sqrt(d) : 0).toArray();
    double[] residual = new SplitMix64(1).doubles(unit.length, -1, 1).toArray();
    double[] direction = residual.clone();
    double[] image = new double[unit.length];
    double left = dot(residual, residual);
    for (int step = 0; step < PROBING_STEPS && left > Element.DOUBLE.epsilon(); step++) {
      Arrays.setAll(image, j -> allowance * direction[j]);
      matrix.forEach(
          (row, column, value) ->
              image[row] += unit[row] * value * unit[column] * direction[column]);
      double curvature = dot(direction, image);
      if (curvature < 0) {
        return true;
      }
      double before = left;
      Arrays.setAll(residual, j -> residual[j] - before / curvature * image[j]);
      left = dot(residual, residual);
      double kept = left / before;
      Arrays.setAll(direction, j -> residual[j] + kept * direction[j]);
    }
    return false;
  }

  private static double dot(double[] p, double[] q) {
    return IntStream.range(0, p.length).mapToDouble(j -> p[j] * q[j]).sum();
  }

  /**
   * A lower bound on the eigenvalues of μI plus the sum of all ranks' convex matrices. It may be
   * under μ, or 0. Unless it is μ, it is rounded down to a power of the fourth root of 2, so that
   * the order of the sum seldom shows. Collective.
   */
  public static double ofSum(List<SquareRows> own, double mu, Exchange exchange) {
    int size = own.getFirst().size();
    int width = (int) exchange.max(own.stream().mapToInt(SquareRows::width).max().orElseThrow());
    if (!canFactorise(size, width)) {
      double[] dominance = new double[size];
      own.forEach(matrix -> matrix.addDominance(dominance));
      double[] diagonal = diagonalOfSum(own, exchange);
      double[] all = exchange.sum(dominance);
      Arrays.setAll(all, j -> all[j] - 4.0 * size * Element.DOUBLE.epsilon() * diagonal[j]);
      return Math.max(mu, roundDown(mu + Arrays.stream(all).min().orElseThrow()));
    }
    try (Workspace scratch = new Workspace(Element.DOUBLE)) {
      Band sum = Band.of(size, width, scratch);
      own.forEach(matrix -> matrix.addTo(sum));
      exchange.sum(sum.values(), Band.entries(size, width));
      Band factor = Band.of(size, width, scratch);
      double rounding = roundingOfFactor(width);
      double guess = isDefinite(sum, mu, rounding, factor) ? roundDown(lowest(factor)) : 0;
      DoublePredicate holds = bound -> isDefinite(sum, mu - bound, rounding, factor);
      double proved = firstProved(guess, mu, holds);
      // Rounding to the stored type may have bent a singular sum downward, which takes from μ.
      return proved > mu
              || mu == 0
              || isDefinite(sum, mu * Element.DOUBLE.epsilon(), -rounding, factor)
          ? proved
          : firstProved(Math.min(guess, roundDown(mu)), 0, holds);
    }
  }

  /** The guess, halved until it holds, or else the floor. */
  private static double firstProved(double guess, double floor, DoublePredicate holds) {
    return DoubleStream.iterate(guess, bound -> bound > floor, bound -> bound / 2)
        .limit(PROOFS)
        .filter(holds)
        .findFirst()
        .orElse(floor);
  }

  /** Collective. */
  public static double[] diagonalOfSum(List<SquareRows> own, Exchange exchange) {
    double[] sum = new double[own.getFirst().size()];
    for (SquareRows matrix : own) {
      Arrays.setAll(sum, j -> sum[j] + matrix.at(j, j));
    }
    return exchange.sum(sum);
  }

  private static boolean isDefinite(Band matrix, double shift, double rounding, Band factor) {
    factor.values().copyFrom(matrix.values());
    for (int j = 0; j < matrix.size(); j++) {
      factor.add(j, j, shift - rounding * matrix.get(j, j));
    }
    return factor.factorise(0, Band.Repair.DROP) == 0;
  }

  /** A little under what inverse iteration finds, since that approaches from above. */
  private static double lowest(Band factor) {
    double[] vector = new SplitMix64(1).doubles(factor.size(), -1, 1).toArray();
    double growth = 0;
    for (int step = 0; step < INVERSE_STEPS; step++) {
      factor.solve(vector);
      double norm = Math.sqrt(dot(vector, vector));
      Arrays.setAll(vector, j -> vector[j] / norm);
      growth = norm;
    }
    return 0.9 / growth;
  }

  private static double roundDown(double value) {
    return value > 0 && Double.isFinite(value)
        ? StrictMath.pow(2, Math.floor(4 * StrictMath.log(value) / StrictMath.log(2)) / 4)
        : 0;
  }
}
