package org.blocktrack.validation.reference;

import java.util.stream.IntStream;

/**
 * Proximal Newton with one agent's view of everything, run to its end. The kernel's line search and
 * inner solves are free to differ, so only that end is compared: every x_i is the optimum, and
 * every y_i is ∇f/m.
 */
final class Newton implements Twin {
  private static final int MOST_STEPS = 200;
  private static final int MOST_SWEEPS = 3000;
  private static final double NUDGE = 1e-6;

  /** Keeps the model's minimum finite along an intercept that no row curves. */
  private static final double DAMPING = 1e-4;

  @Override
  public State run(Case run) {
    LinearProblem problem = run.problem();
    double[] start = run.start()[0];
    double[] x = start;
    for (int k = 0; k < MOST_STEPS; k++) {
      double[] direction = Matrices.minus(minimumOfModel(run, x), x);
      double length = 1;
      while (value(run, Matrices.plus(x, length, direction)) > value(run, x) + 1e-14) {
        length /= 2;
      }
      x = Matrices.plus(x, length, direction);
      if (Matrices.dot(direction, direction) < 1e-29) {
        break;
      }
    }
    double[] end = withInterceptsSummingAs(start, x, problem);
    double[] share = Matrices.times(1.0 / problem.agents(), gradient(problem, end));
    return new State(
        Matrices.rows(problem.agents(), _ -> end), Matrices.rows(problem.agents(), _ -> share));
  }

  private static double value(Case run, double[] x) {
    return run.problem().value(x) + run.l1Term(x);
  }

  private static double[] gradient(LinearProblem problem, double[] x) {
    double[] sum = new double[x.length];
    IntStream.range(0, problem.agents())
        .forEach(agent -> Matrices.addTo(sum, 1, problem.gradient(agent, x)));
    return sum;
  }

  /** By coordinate descent, on a Hessian from differences of gradients. */
  private static double[] minimumOfModel(Case run, double[] x) {
    LinearProblem problem = run.problem();
    double[] slope = gradient(problem, x);
    double[][] hessian =
        Matrices.rows(
            x.length,
            j -> {
              double[] near = x.clone();
              near[j] += NUDGE;
              double[] row =
                  Matrices.times(1 / NUDGE, Matrices.minus(gradient(problem, near), slope));
              row[j] += DAMPING;
              return row;
            });
    double[] point = x.clone();
    double moved = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && moved > 1e-16; sweep++) {
      moved = 0;
      for (int j = 0; j < x.length; j++) {
        double free = point[j] - slope[j] / hessian[j][j];
        double next = problem.penalises(j) ? run.parameters().prox(free, 1 / hessian[j][j]) : free;
        Matrices.addTo(slope, next - point[j], hessian[j]);
        moved = Math.max(moved, Math.abs(next - point[j]));
        point[j] = next;
      }
    }
    return point;
  }

  /** Softmax leaves that sum open. */
  private static double[] withInterceptsSummingAs(
      double[] start, double[] x, LinearProblem problem) {
    int[] intercepts =
        IntStream.range(0, x.length)
            .filter(j -> problem.loss().classes() > 1 && !problem.penalises(j))
            .toArray();
    double shift = IntStream.of(intercepts).mapToDouble(j -> start[j] - x[j]).average().orElse(0);
    double[] end = x.clone();
    IntStream.of(intercepts).forEach(j -> end[j] += shift);
    return end;
  }
}
