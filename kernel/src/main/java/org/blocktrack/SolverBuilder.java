package org.blocktrack;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.solver.Settings;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a {@link Solver}. Each has a default, and one that the method cannot use is
 * refused by {@link #build}. A builder is for one thread, and can build many solvers.
 */
public final class SolverBuilder {
  private final Objective objective;
  private final Network network;
  private Method method = Method.DRBSGT;
  private Precision precision = Precision.DOUBLE;
  private Engine engine = Engine.AUTO;
  private int threads = 1;
  private long seed;
  private int mixingRounds = 1;
  private Script script = Script.NONE;
  private Exchange exchange = SingleProcess.INSTANCE;
  private @Nullable Blocks blocks;
  private @Nullable Integer batch;
  private @Nullable Steps steps;
  private @Nullable Double damping;
  private @Nullable IntFunction<double[]> start;
  private @Nullable Path checkpoint;

  SolverBuilder(Objective objective, Network network) {
    this.objective = Objects.requireNonNull(objective);
    this.network = Objects.requireNonNull(network);
  }

  /**
   * Sets the update rule.
   *
   * @param method DRBSGT by default
   * @return this builder
   */
  public SolverBuilder method(Method method) {
    this.method = Objects.requireNonNull(method);
    return this;
  }

  /**
   * Splits the coordinates evenly: block l is ⌊ln/b⌋ up to ⌊(l + 1)n/b⌋.
   *
   * @param count b, from 1 to n; by default √n / 2, rounded
   * @return this builder
   */
  public SolverBuilder blocks(int count) {
    int features = objective.smooth().features();
    Require.that(
        count >= 1 && count <= features,
        "The number of blocks must be from 1 to the " + features + " features, not " + count + ".");
    blocks = Blocks.even(features, count);
    return this;
  }

  /**
   * Splits the coordinates into consecutive blocks of any sizes.
   *
   * @param sizes positive, with sum n
   * @return this builder
   */
  public SolverBuilder blockSizes(int... sizes) {
    int features = objective.smooth().features();
    Require.that(
        Arrays.stream(sizes).allMatch(size -> size > 0)
            && Arrays.stream(sizes).asLongStream().sum() == features,
        "The block sizes must be positive and sum to the " + features + " features.");
    blocks = new Blocks(sizes);
    return this;
  }

  /**
   * Sets how many rows an agent draws for each gradient. By default the stochastic methods draw 100
   * and the others use all.
   *
   * @param rows ε, from 1; for all rows, use {@link #fullBatch}
   * @return this builder
   */
  public SolverBuilder batch(int rows) {
    batch = Require.atLeast(1, rows, "The batch");
    return this;
  }

  /**
   * Uses exact gradients: all of an agent's rows.
   *
   * @return this builder
   */
  public SolverBuilder fullBatch() {
    batch = Sampling.ALL;
    return this;
  }

  /**
   * Sets the step sizes. By default they are worked out from the objective's curvature, the network
   * and the method, which takes a few passes over the data.
   *
   * @param steps for Block-SONATA, fractions up to 1
   * @return this builder
   */
  public SolverBuilder steps(Steps steps) {
    this.steps = Objects.requireNonNull(steps);
    return this;
  }

  /**
   * Sets Network-DANE's ρ or Block-SONATA's τ, in place of the default. Larger is safer and slower.
   *
   * @param damping not negative; τ must be positive
   * @return this builder
   */
  public SolverBuilder damping(double damping) {
    this.damping = Require.notNegative(damping, "The damping");
    return this;
  }

  /**
   * Sets how often Network-DANE mixes in an iteration.
   *
   * @param rounds 1 by default
   * @return this builder
   */
  public SolverBuilder mixingRounds(int rounds) {
    mixingRounds = Require.atLeast(1, rounds, "The number of mixing rounds");
    return this;
  }

  /**
   * Sets X_0, which is 0 by default.
   *
   * @param pointOfAgent gives n finite values for an agent; {@link #build} calls it and copies them
   * @return this builder
   */
  public SolverBuilder start(IntFunction<double[]> pointOfAgent) {
    start = Objects.requireNonNull(pointOfAgent);
    return this;
  }

  /**
   * Sets the type of the state.
   *
   * @param precision double by default
   * @return this builder
   */
  public SolverBuilder precision(Precision precision) {
    this.precision = Objects.requireNonNull(precision);
    return this;
  }

  /**
   * Chooses the engine.
   *
   * @param engine automatic by default
   * @return this builder
   */
  public SolverBuilder engine(Engine engine) {
    this.engine = Objects.requireNonNull(engine);
    return this;
  }

  /**
   * Lets the solver start threads, as many as pay. Results do not depend on their number.
   *
   * @param most counting the caller's; 1 by default, which starts none
   * @return this builder
   */
  public SolverBuilder threads(int most) {
    Require.that(
        most >= 1 && most <= 1024,
        "The number of threads must be from 1 to 1,024, not " + most + ".");
    threads = most;
    return this;
  }

  /**
   * Fixes every random choice.
   *
   * @param seed 0 by default
   * @return this builder
   */
  public SolverBuilder seed(long seed) {
    this.seed = seed;
    return this;
  }

  /**
   * Replaces random choices by given ones.
   *
   * @param script the choices
   * @return this builder
   */
  public SolverBuilder script(Script script) {
    this.script = Objects.requireNonNull(script);
    return this;
  }

  /**
   * Spreads the agents over MPI ranks. Every rank builds a solver with the same settings, on
   * samples that hold only its own agents' rows. The gossip methods and the deferred engine are
   * refused.
   *
   * @param cluster the running job
   * @return this builder
   */
  public SolverBuilder cluster(Cluster cluster) {
    exchange = cluster.exchange();
    return this;
  }

  /**
   * Continues from a checkpoint that {@link Solver#save} wrote, to the same bits as an unbroken
   * run. The data and settings must be the same, but for the threads and the start, which is
   * ignored. {@link #build} refuses a damaged or foreign checkpoint and leaves it untouched. It
   * cannot compare the host's own objective, a script, or a custom schedule past its first two
   * steps.
   *
   * @param checkpoint the path that was saved to
   * @return this builder
   */
  public SolverBuilder resume(Path checkpoint) {
    this.checkpoint = Objects.requireNonNull(checkpoint);
    return this;
  }

  /**
   * Allocates the state and computes Y_0 = G_0.
   *
   * @return a solver, which the caller must close
   * @throws IllegalArgumentException if the settings do not fit together, or the memory is not
   *     there
   * @throws java.io.UncheckedIOException if a checkpoint cannot be read
   */
  public Solver build() {
    return new Solver(
        new Settings(
            objective.smooth(),
            objective.proximal(),
            network.topology(),
            method.definition(),
            precision.element(),
            engine == Engine.AUTO ? null : Boolean.valueOf(engine == Engine.DEFERRED),
            threads,
            seed,
            mixingRounds,
            script.choices(),
            exchange,
            blocks,
            batch,
            steps == null ? null : steps.schedule(),
            damping,
            start,
            checkpoint),
        steps);
  }
}
