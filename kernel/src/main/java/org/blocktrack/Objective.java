package org.blocktrack;

import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.gradient.Curvature;
import org.blocktrack.internal.gradient.Loss;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.objective.HostRequest;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.jspecify.annotations.Nullable;

/**
 * What the agents minimise: f = Σ f_i. It is a built-in linear model over {@link Samples}, the
 * host's callback, or gradients that the host's own loop hands in.
 *
 * <p>The built-in f_i(x) is (1/N) Σ loss(u·x, v) + (μ/2m)|x|², over the rows that agent i owns. Its
 * estimate draws a batch of those rows with replacement. By default agent i owns rows ⌊iN/m⌋ up to
 * ⌊(i + 1)N/m⌋.
 */
public final class Objective {
  private final SmoothObjective smooth;
  private final Proximal proximal;

  private Objective(SmoothObjective smooth, Proximal proximal) {
    this.smooth = smooth;
    this.proximal = proximal;
  }

  /**
   * {@return logistic regression, with the loss ln(1 + exp(−v u·x))}
   *
   * @param samples with labels −1 and +1
   * @param mu μ, not negative
   */
  public static Objective logistic(Samples samples, double mu) {
    for (int row = 0; !samples.data().labels().areSigns() && row < samples.rows(); row++) {
      if (Math.abs(samples.label(row)) != 1) {
        throw new IllegalArgumentException(
            "Row "
                + row
                + " has the label "
                + samples.label(row)
                + ". Map the labels to −1 and +1 for the logistic loss.");
      }
    }
    return linear(samples, Loss.LOGISTIC, mu);
  }

  /**
   * {@return ridge regression, with the loss (u·x − v)² / 2}
   *
   * @param samples with any labels
   * @param mu μ, not negative
   */
  public static Objective squared(Samples samples, double mu) {
    return linear(samples, Loss.SQUARED, mu);
  }

  private static Objective linear(Samples samples, Loss loss, double mu) {
    return new Objective(
        new LinearObjective(samples.data(), loss, Require.notNegative(mu, "μ"), null, null),
        Proximal.NONE);
  }

  /**
   * {@return the host's objective} Give steps to the builder, or add {@link #withCurvature}.
   *
   * @param features n
   * @param gradient computes a block of an agent's gradient
   */
  public static Objective of(int features, BlockGradient gradient) {
    Objects.requireNonNull(gradient);
    return hosted(
        features,
        request -> {
          GradientRequest exported = new GradientRequest(request);
          return () -> gradient.compute(exported);
        });
  }

  /**
   * {@return an objective whose gradients come through {@link Solver#ask} and {@link Solver#tell}}
   *
   * @param features n
   */
  public static Objective external(int features) {
    return hosted(features, null);
  }

  private static Objective hosted(
      int features, @Nullable Function<HostRequest, Runnable> gradient) {
    Require.atLeast(1, features, "The number of features");
    return new Objective(
        new HostObjective(features, gradient, null, null, features), Proximal.NONE);
  }

  /**
   * {@return this built-in objective with each row given to an agent}
   *
   * @param owners the agent of each row, in any order; an agent may own none
   */
  public Objective withOwners(int[] owners) {
    LinearObjective linear = builtIn("withOwners");
    Require.that(
        owners.length == linear.data().count(),
        "There are "
            + owners.length
            + " owners. Give "
            + linear.data().count()
            + ", one for each row.");
    return new Objective(
        new LinearObjective(linear.data(), linear.loss(), linear.mu(), owners.clone(), null),
        proximal);
  }

  /**
   * {@return this built-in objective with the rows dealt out in order}
   *
   * @param sizes the number of rows of each agent that this process holds
   */
  public Objective withShardSizes(int... sizes) {
    LinearObjective linear = builtIn("withShardSizes");
    Require.that(
        Arrays.stream(sizes).allMatch(size -> size >= 0)
            && Arrays.stream(sizes).asLongStream().sum() == linear.data().count(),
        "The shard sizes must not be negative, and must sum to the "
            + linear.data().count()
            + " rows.");
    return new Objective(
        new LinearObjective(linear.data(), linear.loss(), linear.mu(), null, sizes.clone()),
        proximal);
  }

  /**
   * {@return the host's objective with the constants that default steps and tolerances need}
   *
   * @param convexity the strong convexity of each f_i, or 0
   * @param smoothness a bound on the smoothness of each f_i and of its estimates
   */
  public Objective withCurvature(double convexity, double smoothness) {
    HostObjective host = hostOwned("withCurvature");
    Require.that(
        Require.notNegative(convexity, "The convexity")
            <= Require.positive(smoothness, "The smoothness"),
        "The convexity must be at most the smoothness.");
    return new Objective(
        new HostObjective(
            host.features(),
            host.callback(),
            host.exact(),
            Curvature.stated(convexity, smoothness, smoothness),
            host.reads()),
        proximal);
  }

  /**
   * Says how smooth each f_i is along any one block, which may be up to b times less than as a
   * whole. DRBSGT's default steps are larger by that ratio. Call it after {@link #withCurvature}.
   *
   * @param smoothness a bound for each f_i and its estimates, on the blocks that the solver will
   *     use
   * @return the host's objective
   */
  public Objective withBlockSmoothness(double smoothness) {
    HostObjective host = hostOwned("withBlockSmoothness");
    Curvature whole = host.curvature();
    if (whole == null) {
      throw new IllegalArgumentException(
          "withBlockSmoothness refines withCurvature. Call that first.");
    }
    Require.that(
        Require.positive(smoothness, "The block smoothness") <= whole.smoothness()
            && smoothness >= whole.convexity(),
        "The block smoothness must lie between the convexity and the smoothness.");
    return new Objective(
        new HostObjective(
            host.features(),
            host.callback(),
            host.exact(),
            Curvature.stated(whole.convexity(), whole.smoothness(), smoothness),
            host.reads()),
        proximal);
  }

  /**
   * {@return the host's objective with what metrics and tolerances need}
   *
   * @param exact evaluates f_i and its whole gradient
   */
  public Objective withExact(ExactObjective exact) {
    Objects.requireNonNull(exact, "exact");
    HostObjective host = hostOwned("withExact");
    return new Objective(
        new HostObjective(
            host.features(), host.callback(), exact::evaluate, host.curvature(), host.reads()),
        proximal);
  }

  /**
   * Says how little of x the host's gradient reads, so that the deferred {@link Engine} can be
   * chosen. It guides that choice only: a gradient that reads more is slower, never wrong.
   *
   * @param coordinates about how many it reads through {@link GradientRequest#x} outside its own
   *     block; 0 for a block-separable objective
   * @return the host's objective
   */
  public Objective withReadsOutsideBlock(int coordinates) {
    HostObjective host = hostOwned("withReadsOutsideBlock");
    Require.atLeast(0, coordinates, "The number of coordinates");
    return new Objective(
        new HostObjective(
            host.features(), host.callback(), host.exact(), host.curvature(), coordinates),
        proximal);
  }

  /**
   * {@return f + λ|x|₁, for the methods with a proximal step}
   *
   * @param lambda λ, not negative
   */
  public Objective withL1(double lambda) {
    return new Objective(
        smooth,
        new Proximal(
            Require.notNegative(lambda, "The L1 weight"), proximal.lower(), proximal.upper()));
  }

  /**
   * {@return f with every coordinate confined, for the methods with a proximal step} The start is
   * moved into the box.
   *
   * @param lower may be −∞
   * @param upper may be +∞
   */
  public Objective withBox(double lower, double upper) {
    Require.that(
        lower < upper,
        "The box's lower end must be below its upper end, not " + lower + " and " + upper + ".");
    return new Objective(smooth, new Proximal(proximal.l1(), lower, upper));
  }

  private LinearObjective builtIn(String setting) {
    Require.that(
        smooth instanceof LinearObjective,
        setting + " is for the built-in objectives. The host's own deals out its data itself.");
    return (LinearObjective) smooth;
  }

  private HostObjective hostOwned(String setting) {
    Require.that(
        smooth instanceof HostObjective,
        setting + " is for the host's objectives. The built-in ones work it out from their data.");
    return (HostObjective) smooth;
  }

  SmoothObjective smooth() {
    return smooth;
  }

  Proximal proximal() {
    return proximal;
  }
}
