package org.blocktrack.model.internal.tune;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Stop;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a strength by the loss on held-out folds. One solver walks the whole path for all rows,
 * and one for each fold, whose rows get the weight 0. All ranks use it together, and only sums
 * travel.
 */
public final class CrossValidation {
  private static final int KEPT_WEIGHTS = 1024;

  /** The usual path ends once the rows are fitted to this share of the constant model's loss. */
  private static final double SATURATED = 1e-3;

  /** What the caller does for it. */
  public interface Host {
    Solver solver(Objective objective);

    /** The fraction is that of the whole work which is done. */
    Outcome run(Solver solver, double fraction);

    /** The same rows once more, with their preprocessing learned from all but these. */
    Dataset reload(@Nullable IntPredicate heldOut);
  }

  private final Plan plan;
  private final Ranks ranks;
  private final Host host;
  private Task task;
  private double[] grid;
  private int walked;
  private int unfinished;

  private CrossValidation(Task task, Plan plan, Ranks ranks, Host host) {
    this.task = task;
    this.plan = plan;
    this.ranks = ranks;
    this.host = host;
    grid = plan.grid().length > 0 ? plan.grid() : Grid.of(task, plan.ofL1(), ranks);
  }

  /**
   * If the preprocessing learns from the rows, this closes the task's data. The caller must close
   * those of the result too.
   */
  public static Tuned run(Task task, Plan plan, Ranks ranks, Host host) {
    var validation = new CrossValidation(task, plan, ranks, host);
    try {
      return validation.run();
    } catch (RuntimeException | Error e) {
      validation.task.dataset().close();
      throw e;
    }
  }

  private Tuned run() {
    int[] folds = Folds.of(task.dataset(), plan.folds(), ranks);
    List<PathPoint> path = new ArrayList<>();
    walk(
        objective -> objective,
        (point, solver) -> {
          double[] weights = solver.mean();
          path.add(describe(point, weights));
          return plan.grid().length > 0 || !isSaturated(point, solver, weights);
        });
    grid = Arrays.copyOf(grid, path.size());
    double[][] losses = new double[plan.folds()][];
    for (int fold = 0; fold < losses.length; fold++) {
      int held = fold;
      losses[fold] = heldOutLosses(row -> folds[row] == held);
    }
    reload(null);
    for (int place = 0; place < grid.length; place++) {
      int point = place;
      path.set(
          point,
          path.get(point)
              .scored(Arrays.stream(losses).mapToDouble(ofFold -> ofFold[point]).toArray()));
    }
    PathPoint best =
        path.stream().min(Comparator.comparingDouble(PathPoint::heldOutLoss)).orElseThrow();
    return new Tuned(
        plan, plan.at(plan.strengthOf(best), task), List.copyOf(path), best, warnings(path, best));
  }

  private void reload(@Nullable IntPredicate heldOut) {
    if (task.dataset().preprocessing().learnsFromRows()) {
      // First, so that the rows are never in memory twice.
      task.dataset().close();
      task = Task.of(host.reload(heldOut), task.loss(), task.balanced(), task.penalty(), ranks);
    }
  }

  /** The visitor sees each point's solver, and says whether to go on. */
  private void walk(UnaryOperator<Objective> onRows, BiPredicate<Task, Solver> visitor) {
    Task start = task.with(onRows.apply(task.objective()));
    try (Solver solver = host.solver(plan.at(grid[0], start).objective())) {
      for (int place = 0; place < grid.length; place++) {
        Task point = plan.at(grid[place], start);
        if (place > 0) {
          solver.change(point.objective());
        }
        Outcome outcome =
            host.run(solver, (walked + (double) place / grid.length) / (plan.folds() + 1));
        if (outcome.stop() == Stop.DIVERGED || outcome.stop() == Stop.CANCELLED) {
          throw new ArithmeticException(
              "The fit at " + plan.name() + " " + grid[place] + " failed. " + outcome.message());
        }
        unfinished += outcome.stop() == Stop.CONVERGED ? 0 : 1;
        if (!visitor.test(point, solver)) {
          break;
        }
      }
    }
    walked++;
  }

  private boolean isSaturated(Task point, Solver solver, double[] weights) {
    double objective = solver.latestMetrics().orElseGet(solver::metrics).objective();
    double loss = task.baseline().lossAboveLeast(objective, point.penalty(), weights);
    return loss < SATURATED * task.baseline().constantLoss();
  }

  private PathPoint describe(Task point, double[] weights) {
    var largest =
        new PriorityQueue<Integer>(Comparator.comparingDouble(place -> Math.abs(weights[place])));
    int width = task.dataset().samples().features();
    long nonzeros = 0;
    double least = 0;
    for (int place = 0; place < weights.length; place++) {
      if (weights[place] != 0 && !point.penalty().spares(place, width)) {
        nonzeros++;
        if (Math.abs(weights[place]) > least) {
          largest.add(place);
          least = largest.size() > KEPT_WEIGHTS ? Math.abs(weights[largest.remove()]) : least;
        }
      }
    }
    Map<Integer, Double> kept =
        largest.stream().collect(Collectors.toMap(Function.identity(), place -> weights[place]));
    return new PathPoint(
        point.penalty().mu(), point.penalty().l1(), nonzeros, kept, Double.NaN, Double.NaN);
  }

  private double[] heldOutLosses(IntPredicate heldOut) {
    reload(heldOut);
    Samples samples = task.dataset().samples();
    double[] given = task.dataset().rowWeights();
    double[] weights = new double[samples.rows()];
    Arrays.setAll(weights, row -> heldOut.test(row) ? 0 : given == null ? 1 : given[row]);
    int[] rows = IntStream.range(0, samples.rows()).filter(heldOut).toArray();
    List<Double> losses = new ArrayList<>();
    try {
      walk(
          objective -> objective.withRowWeights(weights),
          (_, solver) -> losses.add(meanLoss(rows, solver.mean())));
    } catch (IllegalArgumentException refused) {
      throw new BadInputException(
          "The rows outside fold "
              + walked
              + " cannot be fitted. "
              + refused.getMessage()
              + (task.loss().labels() == LossFunction.Labels.CLASSES
                  ? " Counted from 0, the classes are "
                      + MessageText.list(task.dataset().preprocessing().classNames())
                      + "."
                  : ""),
          refused);
    }
    return losses.stream().mapToDouble(Double::doubleValue).toArray();
  }

  private double meanLoss(int[] rows, double[] model) {
    Samples samples = task.dataset().samples();
    double loss = 0;
    double weight = 0;
    for (int row : rows) {
      double share = task.baseline().shares().weightOf(row);
      loss += share * task.loss().value(samples.margins(row, model), samples.label(row));
      weight += share;
    }
    double[] sums = ranks.sum(loss, weight);
    return sums[0] / sums[1];
  }

  private List<String> warnings(List<PathPoint> path, PathPoint best) {
    List<String> warnings = new ArrayList<>();
    if (unfinished > 0) {
      warnings.add(
          MessageText.count(unfinished, "fit")
              + " along the path did not reach a tolerance, so their held-out losses are rough; use"
              + " --method auto, or more --iterations");
    }
    if (path.size() > 1 && best.equals(path.getFirst())) {
      warnings.add(
          "the largest "
              + plan.name()
              + " that was tried did best, so the features may predict nothing");
    }
    if (Grid.unitsDiffer(task)) {
      warnings.add(
          "some features vary over 1,000 times as much as others, so the penalty falls on the"
              + " latter alone; add --standardize");
    }
    // A flat end of the curve hides no better value.
    if (path.size() > 1
        && best.equals(path.getLast())
        && path.get(path.size() - 2).heldOutLoss() - best.heldOutLoss() > 0.01 * best.error()) {
      warnings.add(
          "the smallest "
              + plan.name()
              + " that was tried did best; try smaller ones with --grid, or --standardize if the"
              + " features' units differ");
    }
    return warnings;
  }
}
