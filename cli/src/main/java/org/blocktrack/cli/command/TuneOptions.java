package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.blocktrack.Method;
import org.blocktrack.Objective;
import org.blocktrack.Outcome;
import org.blocktrack.Solver;
import org.blocktrack.cli.Progress;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.Penalty;
import org.blocktrack.model.internal.fit.Tolerance;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.tune.CrossValidation;
import org.blocktrack.model.internal.tune.Plan;
import org.blocktrack.model.internal.tune.Tuned;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;

/** The options that choose a penalty's strength by cross-validation. */
final class TuneOptions {
  /** The bar is drawn again after so many iterations of one fit. */
  private static final int OBSERVED = 1000;

  @Option(
      names = "--tune",
      paramLabel = "mu|l1",
      description =
          "Choose that strength by cross-validation, then fit all rows. The method is auto unless"
              + " it is given.")
  private @Nullable String strength;

  @Option(names = "--folds", paramLabel = "K", description = "The folds of --tune (5).")
  private @Nullable Integer folds;

  @Option(
      names = "--grid",
      paramLabel = "A",
      split = ",",
      description = "The strengths to try (50 that suit the data).")
  private List<Double> grid = new ArrayList<>();

  /** Fails before the data is read. */
  Optional<Plan> plan(ParseResult given, Consumer<String> warn) {
    if (strength == null) {
      BadInputException.unless(
          folds == null && grid.isEmpty(), "--folds and --grid need --tune mu or --tune l1");
      return Optional.empty();
    }
    Arguments.check("--tune", strength.matches("(?i)mu|l1"), strength, "mu or l1");
    var plan =
        new Plan(
            strength.equalsIgnoreCase("l1"),
            Objects.requireNonNullElse(folds, Plan.USUAL_FOLDS),
            grid.stream().mapToDouble(Double::doubleValue).toArray());
    BadInputException.unless(
        !given.hasMatchedOption("--" + plan.name()),
        "--tune chooses --"
            + plan.name()
            + " itself; leave that out, or give its values with --grid");
    if (plan.ofL1() && !given.hasMatchedOption("--mu")) {
      warn.accept(
          "mu stays at its default of "
              + Penalty.DEFAULT_MU
              + ", which is strong; add --mu 0 for the lasso");
    }
    return Optional.of(plan);
  }

  /** The runner's problem may be closed afterwards. */
  static Tuned run(
      Plan plan, Runner runner, Method method, Function<@Nullable IntPredicate, Dataset> loader) {
    SolverOptions options = runner.options();
    Tolerance goal =
        options.givesTolerance()
            ? runner.tolerance()
            : Tolerance.alongAPath(runner.problem().task());
    try (Progress progress = new Progress(runner.job().err(), "tuning")) {
      return CrossValidation.run(
          runner.problem().task(),
          plan,
          runner.job().ranks(),
          new CrossValidation.Host() {
            @Override
            public Solver solver(Objective objective) {
              return runner.builder(method, objective).build();
            }

            @Override
            public Outcome run(Solver solver, double fraction) {
              int fold = (int) (fraction * (plan.folds() + 1) + 1e-9);
              String note = fold == 0 ? "all rows" : "fold " + fold + " of " + plan.folds();
              return goal.run(
                  solver,
                  options.budget(),
                  _ -> {
                    progress.update(fraction, note);
                    return solver.method() == Method.NEWTON ? 1 : OBSERVED;
                  });
            }

            @Override
            public Dataset reload(@Nullable IntPredicate heldOut) {
              return loader.apply(heldOut);
            }
          });
    }
  }
}
