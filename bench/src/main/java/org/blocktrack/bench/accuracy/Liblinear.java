package org.blocktrack.bench.accuracy;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import de.bwaldvogel.liblinear.Feature;
import de.bwaldvogel.liblinear.FeatureNode;
import de.bwaldvogel.liblinear.Linear;
import de.bwaldvogel.liblinear.Model;
import de.bwaldvogel.liblinear.Parameter;
import de.bwaldvogel.liblinear.Problem;
import de.bwaldvogel.liblinear.SolverType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.internal.memory.Rows;

/** liblinear-java on the same objective: it minimises |w|²/2 + C Σ loss, so C is 1/(μN). */
public final class Liblinear {
  private static final double LOOSEST = 16;
  private static final double TIGHTEST = 1e-9;
  private static final int HALVINGS = 2;

  private static final double HOPELESS = 1.5;

  /** Shorter runs are not given up, since their time may be the JIT's. */
  private static final double BELIEVABLE_NANOS = 2e9;

  private double lastNanos;
  private double quickestNanos = Double.POSITIVE_INFINITY;
  private final SolvedProblem solved;
  private final Problem problem = new Problem();

  record Choice(SolverType solver, double eps) {}

  Liblinear(SolvedProblem solved) {
    this.solved = solved;
    Linear.disableDebugOutput();
    Rows rows = Internals.rows(solved.samples());
    problem.l = rows.count();
    problem.n = rows.features();
    problem.bias = -1;
    problem.y = rows.labels().values().toArray(JAVA_DOUBLE);
    problem.x = new Feature[rows.count()][];
    Arrays.setAll(problem.x, row -> nonZeros(rows, row));
  }

  private static Feature[] nonZeros(Rows rows, int row) {
    List<Feature> features = new ArrayList<>();
    long start = rows.start(row);
    for (long entry = start, end = rows.start(row + 1); entry < end; entry++) {
      if (rows.value(entry) != 0) {
        int column = rows.sparse() ? rows.column(entry) : (int) (entry - start);
        features.add(new FeatureNode(column + 1, rows.value(entry) * rows.scale()));
      }
    }
    return features.toArray(Feature[]::new);
  }

  /** The faster of its primal and dual solvers, each at its loosest eps that meets the gap. */
  public static TimedStep best(SolvedProblem solved, double gap) {
    Liblinear liblinear = new Liblinear(solved);
    List<Choice> choices = new ArrayList<>();
    for (SolverType solver : List.of(SolverType.L2R_LR, SolverType.L2R_LR_DUAL)) {
      liblinear.loosest(solver, gap).ifPresent(choices::add);
    }
    if (choices.isEmpty()) {
      return TimedStep.untimed("no eps met the gap");
    }
    Choice best = Calibration.fastest(choices, liblinear::train);
    return TimedStep.of(() -> liblinear.train(best))
        .withNote(
            "%s, eps %.2g, gap %.1e", best.solver(), best.eps(), solved.gap(liblinear.train(best)));
  }

  /** Tightens eps eightfold until it is enough, then halves the last step's logarithm twice. */
  Optional<Choice> loosest(SolverType solver, double gap) {
    Predicate<Double> enough = eps -> meets(new Choice(solver, eps), gap);
    double eps = solver == SolverType.L2R_LR ? LOOSEST / 64 : LOOSEST;
    double factor = 8;
    while (!enough.test(eps)) {
      eps /= factor;
      // A tighter eps only takes longer, so a solver that is already far behind cannot win.
      if (eps < TIGHTEST || lastNanos > HOPELESS * quickestNanos) {
        return Optional.empty();
      }
    }
    for (int halving = 0; halving < HALVINGS; halving++) {
      factor = Math.sqrt(factor);
      if (enough.test(eps * factor)) {
        eps *= factor;
      }
    }
    return Optional.of(new Choice(solver, eps));
  }

  private boolean meets(Choice choice, double gap) {
    long start = System.nanoTime();
    double[] weights = train(choice);
    lastNanos = (double) (System.nanoTime() - start);
    boolean met = solved.gap(weights) <= gap;
    quickestNanos =
        met ? Math.min(quickestNanos, Math.max(lastNanos, BELIEVABLE_NANOS)) : quickestNanos;
    return met;
  }

  /** A new parameter object starts the dual solver's shuffling anew, so runs repeat. */
  double[] train(Choice choice) {
    double cost = 1 / (solved.mu() * problem.l);
    Model model = Linear.train(problem, new Parameter(choice.solver(), cost, choice.eps()));
    double sign = model.getLabels()[0];
    return Arrays.stream(model.getFeatureWeights()).map(weight -> sign * weight).toArray();
  }
}
