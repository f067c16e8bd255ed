package org.blocktrack.internal.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The eigendecomposition W = V Λ Vᵀ / m of symmetric weights. Mode 0 is the mean, with an
 * eigenvalue and a shape of exactly 1; the others follow by falling |λ|.
 *
 * @param shapes shapes[r][i] is V_ir
 */
public record Modes(double[] eigenvalues, double[][] shapes) {
  private static final int MOST_SWEEPS = 60;

  /** By Jacobi rotations, which stay orthogonal among repeated eigenvalues. */
  public static Modes of(Links links) {
    int m = links.agents();
    double[][] matrix = links.dense(false);
    double[][] vectors = new double[m][m];
    for (int i = 0; i < m; i++) {
      vectors[i][i] = Math.sqrt(m);
      // Moves the mean's eigenvalue to 3, so that no slow mode can blend with it.
      for (int j = 0; j < m; j++) {
        matrix[i][j] += 2.0 / m;
      }
    }
    boolean rotated = true;
    for (int sweep = 0; rotated && sweep < MOST_SWEEPS; sweep++) {
      rotated = false;
      for (int p = 0; p < m; p++) {
        for (int q = p + 1; q < m; q++) {
          rotated |= annihilate(matrix, vectors, p, q);
        }
      }
    }
    List<Integer> order =
        IntStream.range(0, m)
            .boxed()
            .sorted(Comparator.comparingDouble(r -> -Math.abs(matrix[r][r])))
            .toList();
    double[] eigenvalues = order.stream().mapToDouble(r -> matrix[r][r]).toArray();
    double[][] shapes = order.stream().map(r -> vectors[r]).toArray(double[][]::new);
    eigenvalues[0] = 1;
    Arrays.fill(shapes[0], 1);
    return new Modes(eigenvalues, shapes);
  }

  private static boolean annihilate(double[][] matrix, double[][] vectors, int p, int q) {
    double entry = matrix[p][q];
    if (Math.abs(entry) < 1e-18) {
      return false;
    }
    double cotangent = (matrix[q][q] - matrix[p][p]) / (2 * entry);
    double tangent =
        Math.copySign(1, cotangent) / (Math.abs(cotangent) + Math.sqrt(cotangent * cotangent + 1));
    double cosine = 1 / Math.sqrt(tangent * tangent + 1);
    double first = matrix[p][p] - tangent * entry;
    double second = matrix[q][q] + tangent * entry;
    rotate(vectors[p], vectors[q], cosine, tangent * cosine);
    rotate(matrix[p], matrix[q], cosine, tangent * cosine);
    matrix[p][p] = first;
    matrix[q][q] = second;
    matrix[p][q] = 0;
    matrix[q][p] = 0;
    for (int i = 0; i < matrix.length; i++) {
      matrix[i][p] = matrix[p][i];
      matrix[i][q] = matrix[q][i];
    }
    return true;
  }

  private static void rotate(double[] first, double[] second, double cosine, double sine) {
    for (int i = 0; i < first.length; i++) {
      double old = first[i];
      first[i] = cosine * old - sine * second[i];
      second[i] = sine * old + cosine * second[i];
    }
  }
}
