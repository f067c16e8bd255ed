package org.blocktrack;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.function.ToDoubleFunction;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.loss.HostLoss;
import org.blocktrack.internal.loss.Huber;
import org.blocktrack.internal.loss.Logistic;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.loss.Poisson;
import org.blocktrack.internal.loss.Softmax;
import org.blocktrack.internal.loss.Squared;
import org.blocktrack.internal.loss.SquaredHinge;
import org.blocktrack.internal.objective.HostObjective;
import org.blocktrack.internal.objective.HostRequest;
import org.blocktrack.internal.objective.HostTerm;
import org.blocktrack.internal.objective.LinearObjective;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.QuadraticObjective;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.objective.Suitability;
import org.jspecify.annotations.Nullable;

/**
 * What the agents minimise: f = Σ f_i. It is a built-in linear model over {@link Samples}, a
 * quadratic, the host's callback, or gradients that the host's own loop hands in.
 *
 * <p>The built-in f_i(x) is (1/N) Σ loss(u·x, v) + (μ/2m)|x|², over the rows that agent i owns.
 * With weights on the rows, the first term is (1/Σw) Σ w loss(u·x, v). Its estimate draws a batch
 * of those rows with replacement. By default agent i owns rows ⌊iN/m⌋ up to ⌊(i + 1)N/m⌋.
 */
public final class Objective {

  private final SmoothObjective smooth;
  private final Proximal proximal;

  private Objective(SmoothObjective smooth, Proximal proximal) {
    this.smooth = smooth;
    this.proximal = proximal.on(smooth);
  }

  /**
   * {@return logistic regression, with the loss ln(1 + exp(−v u·x))}
   *
   * @param samples with labels −1 and +1
   * @param mu μ, not negative
   */
  public static Objective logistic(Samples samples, double mu) {
    return linear(samples, new Logistic(), mu);
  }

  /**
   * {@return a support vector machine, with the loss max(0, 1 − v u·x)²}
   *
   * @param samples with labels −1 and +1
   * @param mu μ, not negative
   */
  public static Objective squaredHinge(Samples samples, double mu) {
    return linear(samples, new SquaredHinge(), mu);
  }

  /**
   * Multinomial logistic regression, with the loss ln Σ exp(u·x_c) − u·x_v. The model x holds a
   * vector x_c of n weights for each class, one after another, and blocks divide all of x.
   *
   * @param samples whose labels number the classes from 0; an agent or a rank may lack some
   * @param classes from 2
   * @param mu μ, not negative
   * @return the objective
   */
  public static Objective softmax(Samples samples, int classes, double mu) {
    return linear(samples, new Softmax(classes), mu);
  }

  /**
   * {@return Poisson regression, with the loss exp(u·x) − v u·x} Its curvature has no bound, so
   * only {@link Method#NEWTON} runs it without given steps.
   *
   * @param samples with labels of at least 0
   * @param mu μ, not negative
   */
  public static Objective poisson(Samples samples, double mu) {
    return linear(samples, new Poisson(), mu);
  }

  /**
   * {@return ridge regression, with the loss (u·x − v)² / 2}
   *
   * @param samples with any labels
   * @param mu μ, not negative
   */
  public static Objective squared(Samples samples, double mu) {
    return linear(samples, new Squared(), mu);
  }

  /**
   * {@return robust regression, with the loss r²/2 for r = u·x − v within δ, and δ(|r| − δ/2)
   * beyond}
   *
   * @param samples with any labels
   * @param delta δ, positive
   * @param mu μ, not negative
   */
  public static Objective huber(Samples samples, double delta, double mu) {
    return linear(samples, new Huber(delta), mu);
  }

  /**
   * A linear model with the host's own loss of the margin u·x and the label. It gets all that a
   * built-in loss gets. Both functions must be pure, since threads call them at once. They are
   * tried out here on a few margins, and refused if they plainly disagree with each other or the
   * bound.
   *
   * @param samples with any labels; if all are −1 or +1, the metrics have an accuracy
   * @param value takes the margin and the label, and is convex in the margin
   * @param slope its derivative in the margin
   * @param curvature a bound on its second derivative
   * @param mu μ, not negative
   * @return the objective
   */
  public static Objective ofMargin(
      Samples samples,
      DoubleBinaryOperator value,
      DoubleBinaryOperator slope,
      double curvature,
      double mu) {
    return linear(
        samples,
        HostLoss.tried(
            value,
            slope,
            Require.positive(curvature, "The curvature"),
            Suitability.some(samples.data())),
        mu);
  }

  /**
   * {@return a linear model with the host's loss and its second derivative, in place of a bound}
   * Only {@link Method#NEWTON} runs it without given steps.
   *
   * @param samples with any labels
   * @param value takes the margin and the label, and is convex in the margin
   * @param slope its derivative in the margin
   * @param second its second derivative
   * @param mu μ, not negative
   */
  public static Objective ofMargin(
      Samples samples,
      DoubleBinaryOperator value,
      DoubleBinaryOperator slope,
      DoubleBinaryOperator second,
      double mu) {
    return linear(
        samples,
        HostLoss.tried(
            value,
            slope,
            Objects.requireNonNull(second, "second"),
            Suitability.some(samples.data())),
        mu);
  }

  static Objective linear(Samples samples, Loss loss, double mu) {
    Suitability.require(samples.data(), loss);

    return new Objective(
        new LinearObjective(samples.data(), loss, Require.notNegative(mu, "μ")), Proximal.NONE);
  }

  /**
   * f_i(x) = ½xᵀQ_i x − c_iᵀx + (μ/2m)|x|². A block of its gradient reads only that block's rows of
   * Q_i. Each Q_i is checked here to be symmetric and convex. It may be singular, but a tolerance
   * needs a sum that is not, or a μ above 0.
   *
   * @param agents for each agent of this process, the n rows of Q_i, with c_i as their labels
   * @param mu μ, not negative
   * @return the objective
   */
  public static Objective quadratic(List<Samples> agents, double mu) {
    return new Objective(
        QuadraticObjective.checked(
            agents.stream().map(Samples::data).toList(), Require.notNegative(mu, "μ")),
        Proximal.NONE);
  }

  /**
   * Adds the host's noise to each block of a quadratic's gradient, unless the run asks for exact
   * gradients. With noise, default steps diminish.
   *
   * @param noise writes the noise alone, which should have the mean 0
   * @return this quadratic objective
   */
  public Objective withNoise(BlockGradient noise) {
    if (!(smooth instanceof QuadraticObjective quadratic)) {
      throw new IllegalArgumentException(
          "withNoise is for Objective.quadratic. Other objectives get their noise from their"
              + " samples.");
    }
    return new Objective(new QuadraticObjective(quadratic.model(), answering(noise)), proximal);
  }

  /**
   * {@return the host's objective} Give steps to the builder, or add {@link #withCurvature}.
   *
   * @param features n
   * @param gradient computes a block of an agent's gradient
   */
  public static Objective of(int features, BlockGradient gradient) {
    return hosted(features, answering(gradient));
  }

  private static Function<HostRequest, Runnable> answering(BlockGradient callback) {
    Objects.requireNonNull(callback);
    return request -> {
      GradientRequest exported = new GradientRequest(request);
      return () -> callback.compute(exported);
    };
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
    return new Objective(builtIn("withOwners").withOwners(owners), proximal);
  }

  /**
   * {@return this built-in objective with the rows dealt out in order}
   *
   * @param sizes the number of rows of each agent that this process holds
   */
  public Objective withShardSizes(int... sizes) {
    return new Objective(builtIn("withShardSizes").withShardSizes(sizes), proximal);
  }

  /**
   * {@return this built-in objective with a weight on each row's loss} Only their ratios matter.
   * Batches are drawn as without weights.
   *
   * @param weights finite and not negative, and not all 0 over all ranks; they are copied
   */
  public Objective withRowWeights(double[] weights) {
    return new Objective(builtIn("withRowWeights").withRowWeights(weights), proximal);
  }

  /**
   * Gives every class the same total weight over all ranks. A row of weight k counts as k rows.
   *
   * @return this built-in objective, which must be softmax or have the labels −1 and +1
   */
  public Objective withBalancedClasses() {
    LinearObjective linear = builtIn("withBalancedClasses");
    if (linear.loss().margins() == 1) {
      Suitability.requireSigns(linear.data(), "to balance two classes, or use softmax for more");
    }
    return new Objective(
        linear.weighed(linear.weights(), LinearObjective.Balance.BY_WEIGHT), proximal);
  }

  /**
   * Makes the last feature an intercept, which μ, the L1 term and the box leave alone. Softmax has
   * one for each class. {@link Metrics#gapBound} stays a true bound, and takes two passes.
   *
   * @return this built-in objective, whose last feature must have one value, not 0, in all rows
   */
  public Objective withFreeIntercept() {
    LinearObjective linear = builtIn("withFreeIntercept");
    Suitability.requireIntercept(linear.data());
    return new Objective(linear.withFreeIntercept(), proximal);
  }

  /**
   * {@return the host's objective with the constants that default steps and tolerances need}
   *
   * @param convexity the strong convexity of each f_i, or 0
   * @param smoothness a bound on the smoothness of each f_i and of its estimates
   */
  public Objective withCurvature(double convexity, double smoothness) {
    return new Objective(hostOwned("withCurvature").withCurvature(convexity, smoothness), proximal);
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
    return new Objective(
        hostOwned("withBlockSmoothness").withBlockSmoothness(smoothness), proximal);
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
    return new Objective(smooth, proximal.withL1(Require.notNegative(lambda, "The L1 weight")));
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
    return new Objective(smooth, proximal.withBox(lower, upper));
  }

  /**
   * {@return f with each coordinate confined to its own interval, in place of any box} A free
   * intercept stays free.
   *
   * @param lower an end for each coordinate, which may be −∞; they are copied
   * @param upper the same, and equal to the lower end to fix a coordinate
   */
  public Objective withBounds(double[] lower, double[] upper) {
    return new Objective(
        smooth, proximal.withEnds(Proximal.Ends.checked(lower, upper, smooth.layout())));
  }

  /**
   * {@return this built-in objective or quadratic with another μ}
   *
   * @param mu μ, not negative
   */
  public Objective withMu(double mu) {
    return new Objective(smooth.withMu(Require.notNegative(mu, "μ")), proximal);
  }

  /**
   * {@return f on the host's own closed convex set} It is {@link #withProximal} for a term that is
   * 0 there.
   *
   * @param projection replaces x by the nearest point of the set
   */
  public Objective withProjection(Consumer<double[]> projection) {
    Objects.requireNonNull(projection, "projection");
    return withProximal((x, _) -> projection.accept(x), _ -> 0);
  }

  /**
   * Adds the host's own convex term h, which cannot go with an L1 term, bounds or a free intercept.
   * {@link Solver#mean} is then a point that the map gave. {@link Metrics#gapBound} is a true bound
   * there if the map is exact, and needs μ above 0. Both functions run on the thread that calls the
   * solver, and must not keep the array.
   *
   * @param map given x and t, replaces x by the u that minimises t h(u) + |u − x|²/2
   * @param value gives h(x), at points that the map gave
   * @return f + h
   */
  public Objective withProximal(ObjDoubleConsumer<double[]> map, ToDoubleFunction<double[]> value) {
    return new Objective(
        smooth,
        proximal.with(
            new HostTerm(
                Objects.requireNonNull(map, "map"), Objects.requireNonNull(value, "value"))));
  }

  private LinearObjective builtIn(String setting) {
    Require.that(
        smooth instanceof LinearObjective,
        setting + " is for the built-in linear models. Other objectives have no rows to deal out.");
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
