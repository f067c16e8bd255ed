package org.blocktrack.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import org.blocktrack.Ability;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Metrics;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Precision;
import org.blocktrack.Ranks;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Stop;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.data.Recipe;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.data.TrainingLoader;
import org.blocktrack.model.internal.fit.Coefficients;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Penalty;
import org.blocktrack.model.internal.fit.Setback;
import org.blocktrack.model.internal.fit.StartingPoint;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.TableRows;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;
import org.blocktrack.model.internal.tune.CrossValidation;
import org.blocktrack.model.internal.tune.PathPoint;
import org.blocktrack.model.internal.tune.Plan;
import org.blocktrack.model.internal.tune.Tuned;
import org.jspecify.annotations.Nullable;

/**
 * Fits models to tables, with the preprocessing and the defaults of {@code blocktrack fit}. Its
 * methods follow that command's options. A trainer is for one thread, and can fit many tables.
 *
 * {@snippet :
 * Table table = Table.dense(rows).names("age", "dose").labels(outcomes);
 * Model model = new Trainer(LossFunction.of("logistic")).standardize().freeIntercept()
 *     .muOverRows(1).solver(builder -> builder.method(Method.AUTO)).fit(table).model();
 * }
 */
public final class Trainer {
  private final LossFunction loss;
  private final Recipe recipe = new Recipe();
  private Precision precision = Precision.DOUBLE;
  private double mu = Penalty.DEFAULT_MU;
  private boolean overRows;
  private double l1;
  private double @Nullable [] box;
  private boolean freeIntercept;
  private boolean balanced;
  private Coefficients.Errors errors = Coefficients.Errors.IF_CHEAP;
  private Network network = Network.ring(5);
  private Ranks ranks = Ranks.alone();
  private Consumer<SolverBuilder> settings = _ -> {};
  private @Nullable Double tolerance;
  private @Nullable Long iterations;
  private @Nullable Plan plan;
  private @Nullable Model start;

  /**
   * Starts from the defaults.
   *
   * @param loss what each row adds to the objective
   */
  public Trainer(LossFunction loss) {
    this.loss = Objects.requireNonNull(loss, "loss");
  }

  /**
   * Sets the weight of the L2 term.
   *
   * @param mu μ, not negative; 0.1 by default
   * @return this trainer
   */
  public Trainer mu(double mu) {
    this.mu = mu;
    overRows = false;
    return this;
  }

  /**
   * Sets μ to this over N, the sum of the rows' weights.
   *
   * @param numerator not negative; with 1 it is {@code --mu 1/N}
   * @return this trainer
   */
  public Trainer muOverRows(double numerator) {
    mu = numerator;
    overRows = true;
    return this;
  }

  /**
   * Adds an L1 term, for the methods with a proximal step.
   *
   * @param lambda its weight, not negative
   * @return this trainer
   */
  public Trainer l1(double lambda) {
    l1 = lambda;
    return this;
  }

  /**
   * Confines every weight, for the methods with a proximal step. After {@link #standardize}, those
   * are the weights of the standardised features.
   *
   * @param lower may be −∞
   * @param upper may be +∞
   * @return this trainer
   */
  public Trainer box(double lower, double upper) {
    box = new double[] {lower, upper};
    return this;
  }

  /**
   * Adds an intercept that is penalised like any other weight.
   *
   * @return this trainer
   */
  public Trainer intercept() {
    recipe.intercept = true;
    return this;
  }

  /**
   * Adds an intercept that no penalty or box touches.
   *
   * @return this trainer
   */
  public Trainer freeIntercept() {
    freeIntercept = true;
    return intercept();
  }

  /**
   * Gives each numeric feature the mean 0 and the deviation 1, which makes sparse rows dense.
   *
   * @return this trainer
   */
  public Trainer standardize() {
    recipe.standardize = true;
    return this;
  }

  /**
   * Lets {@link #standardize} only divide by the deviation.
   *
   * @return this trainer
   */
  public Trainer noCenter() {
    recipe.center = false;
    return this;
  }

  /**
   * Gives a missing number its column's mean, in training and in predictions.
   *
   * @return this trainer
   */
  public Trainer missingMean() {
    recipe.missing = new MissingValues(null, true);
    return this;
  }

  /**
   * Weighs the rows so that every class counts alike.
   *
   * @return this trainer
   */
  public Trainer balancedClasses() {
    balanced = true;
    return this;
  }

  /**
   * Makes two classes of the labels. By default there must be two, and the larger is +1.
   *
   * @param labels those that count as +1
   * @return this trainer
   */
  public Trainer positive(String... labels) {
    recipe.positive = List.of(labels);
    return this;
  }

  /**
   * Sets the agents, among which the rows are dealt out in order.
   *
   * @param network a ring of five by default
   * @return this trainer
   */
  public Trainer network(Network network) {
    this.network = Objects.requireNonNull(network, "network");
    return this;
  }

  /**
   * Spreads the agents over processes. Each fits a table of its own rows, with the same columns and
   * settings. They agree on the preprocessing, and all get the same model. If one refuses its
   * table, the others lose it as a peer.
   *
   * @param ranks this process alone by default
   * @return this trainer
   */
  public Trainer ranks(Ranks ranks) {
    this.ranks = Objects.requireNonNull(ranks, "ranks");
    return this;
  }

  /**
   * Sets the type of the solver's state. In float, the features are rounded too.
   *
   * @param precision double by default
   * @return this trainer
   */
  public Trainer precision(Precision precision) {
    this.precision = Objects.requireNonNull(precision, "precision");
    return this;
  }

  /**
   * Sets the method, the threads, of which there is one by default, or anything else of the solver.
   * The preprocessing depends on the ranks and the precision, so set those on the trainer.
   *
   * @param settings is given the builder of each fit
   * @return this trainer
   */
  public Trainer solver(Consumer<SolverBuilder> settings) {
    this.settings = Objects.requireNonNull(settings, "settings");
    return this;
  }

  /**
   * Stops once the bound on the gap to the optimum is this small. By default that is 1e-3, or less
   * where the objective is small.
   *
   * @param gap positive
   * @return this trainer
   */
  public Trainer tolerance(double gap) {
    BadInputException.unless(
        gap > 0 && Double.isFinite(gap), "The tolerance must be positive, not " + gap + ".");
    tolerance = gap;
    return this;
  }

  /**
   * Makes exactly so many iterations, or with a {@link #tolerance} at most so many.
   *
   * @param count from 0
   * @return this trainer
   */
  public Trainer iterations(long count) {
    iterations = count;
    return this;
  }

  /**
   * Asks for standard errors for up to 3,000 weights, and for a warning if there can be none. By
   * default an unpenalised fit has the ordinary ones for up to 300.
   *
   * @return this trainer
   */
  public Trainer coefficients() {
    errors = errors == Coefficients.Errors.ROBUST ? errors : Coefficients.Errors.ORDINARY;
    return this;
  }

  /**
   * The same with sandwich standard errors (HC0).
   *
   * @return this trainer
   */
  public Trainer robust() {
    errors = Coefficients.Errors.ROBUST;
    return this;
  }

  /**
   * Chooses μ by cross-validation, and then fits all rows with it. The method is {@code auto}
   * unless {@link #solver} sets another.
   *
   * @param folds from 2, such as 5
   * @param grid the values to try, or none for 50 that suit the data
   * @return this trainer
   */
  public Trainer tuneMu(int folds, double... grid) {
    plan = new Plan(false, folds, grid);
    return this;
  }

  /**
   * The same for the weight of the L1 term. For the lasso, set μ to 0.
   *
   * @param folds from 2, such as 5
   * @param grid the values to try, or none for 50 that suit the data
   * @return this trainer
   */
  public Trainer tuneL1(int folds, double... grid) {
    plan = new Plan(true, folds, grid);
    return this;
  }

  /**
   * Begins at an earlier model, whatever its scaling. Columns are matched by name if both have
   * names. A tuning path does not use it.
   *
   * @param model whose columns the table must have
   * @return this trainer
   */
  public Trainer start(Model model) {
    start = Objects.requireNonNull(model, "model");
    return this;
  }

  /**
   * {@return a model of the table}
   *
   * @param table with labels
   * @throws IllegalArgumentException if the table or the settings need mending
   * @throws ArithmeticException if the run diverges, or finds that there is no optimum
   */
  public Fit fit(Table table) {
    Task.check(loss, balanced, !recipe.positive.isEmpty());
    // Ranks that differ in these would take different turns before their solvers could compare
    // them.
    Difference.requireNone(
        ranks,
        "%s, the tolerance %s, %s iterations and the tuning %s"
            .formatted(loss, tolerance, iterations, plan)
            .replace("null", "unset"));
    recipe.references =
        recipe.intercept
            && plan == null
            && (iterations == null || tolerance != null)
            && new Penalty(mu, l1, box, false).isNone();
    try (Dataset data = load(table, null)) {
      var penalty =
          new Penalty(
              overRows ? mu / data.summary().weight() : mu,
              l1,
              box,
              freeIntercept || recipe.references);
      Task task = Task.of(data, loss, balanced, penalty, ranks);
      if (plan == null) {
        return solve(task, List.of(), List.of());
      }
      Tuned tuned = CrossValidation.run(task, plan, ranks, hostFor(table, task));
      try (Dataset _ = tuned.task().dataset()) {
        return solve(tuned.task(), tuned.path(), tuned.warnings());
      }
    }
  }

  private CrossValidation.Host hostFor(Table table, Task task) {
    Tolerance goal =
        tolerance == null ? Tolerance.alongAPath(task) : Tolerance.of(task, tolerance, null, false);
    return new CrossValidation.Host() {
      @Override
      public Solver solver(Objective objective) {
        return builder(objective).build();
      }

      @Override
      public Outcome run(Solver solver, double fraction) {
        return goal.run(solver, budget(), _ -> Long.MAX_VALUE);
      }

      @Override
      public Dataset reload(@Nullable IntPredicate heldOut) {
        return load(table, heldOut);
      }
    };
  }

  private long budget() {
    return Objects.requireNonNullElse(iterations, Tolerance.DEFAULT_BUDGET);
  }

  private SolverBuilder builder(Objective objective) {
    SolverBuilder builder = Solver.builder(objective, network).ranks(ranks).precision(precision);
    settings.accept(plan == null ? builder : builder.method(Method.AUTO));
    return builder;
  }

  private Dataset load(Table table, @Nullable IntPredicate heldOut) {
    TableRows rows = table.rows(recipe.missing.filled());
    recipe.heldOut = heldOut;
    recipe.features = rows.sparse() ? Integer.valueOf(rows.width()) : null;
    recipe.indexBase = 0;
    var target =
        new TargetRun(loss.labels(), precision == Precision.FLOAT, network.agents(), 0, ranks);
    String ownRows = ranks.size() > 1 ? "the tables" : null;
    return new TrainingLoader(recipe, target, rows, ownRows, new ReadLog()).load();
  }

  private Fit solve(Task task, List<PathPoint> path, List<String> ofTuning) {
    List<String> warnings = new ArrayList<>(task.dataset().summary().warnings());
    warnings.addAll(ofTuning);
    SolverBuilder builder = builder(task.objective());
    if (start != null) {
      double[] point = StartingPoint.of(start.fitted, task, warnings::add);
      builder.start(_ -> point);
    }
    try (Solver solver = builder.build()) {
      Tolerance goal = Tolerance.of(task, tolerance, null, iterations != null);
      Outcome outcome = goal.run(solver, budget(), _ -> Long.MAX_VALUE);
      if (outcome.stop() == Stop.DIVERGED) {
        throw new ArithmeticException(outcome.message());
      }
      Metrics metrics = solver.metrics();
      FittedModel model = task.model(solver.mean());
      Coefficients table = new Coefficients(task, solver, model, metrics, outcome.stop(), errors);
      if (outcome.stop() == Stop.NO_OPTIMUM) {
        throw new ArithmeticException(table.explain(outcome));
      }
      warnings.addAll(table.warnings());
      task.dataset().summary().largest().warning().ifPresent(warnings::add);
      task.baseline().shortfall(model, metrics, task.penalty()).ifPresent(warnings::add);
      Setback.of(
              task,
              goal,
              solver.method().has(Ability.PLANNED_STEPS),
              solver.bestMetrics().stream(),
              metrics)
          .map(Setback::message)
          .ifPresent(warnings::add);
      return new Fit(
          new Model(model),
          outcome,
          metrics,
          warnings,
          table,
          task.scores(model, metrics, ranks),
          task.penalty(),
          path);
    }
  }
}
