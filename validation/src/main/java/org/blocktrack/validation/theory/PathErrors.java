package org.blocktrack.validation.theory;

import java.util.stream.Stream;
import org.blocktrack.Solver;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.State;

/**
 * The three errors of Theorem 1 on one sample path.
 *
 * @param distance |x̄ − x*|²
 * @param consensus |X − 1x̄|²
 * @param tracking |Y − 1ȳ|²
 */
record PathErrors(double distance, double consensus, double tracking) {
  static PathErrors of(State state, double[] optimum) {
    return new PathErrors(
        squared(Matrices.minus(Matrices.mean(state.x()), optimum)),
        spread(state.x()),
        spread(state.y()));
  }

  static State stateOf(Solver solver) {
    return new State(
        Matrices.rows(Quadratic.AGENTS, solver::x), Matrices.rows(Quadratic.AGENTS, solver::y));
  }

  static double squared(double[] vector) {
    return Matrices.dot(vector, vector);
  }

  private static double spread(double[][] rows) {
    double[] mean = Matrices.mean(rows);
    return Stream.of(rows).mapToDouble(row -> squared(Matrices.minus(row, mean))).sum();
  }
}
