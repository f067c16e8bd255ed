package org.blocktrack;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.exchange.Wire;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Outages;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.solver.AutoMethod;
import org.blocktrack.internal.solver.Request;
import org.blocktrack.internal.solver.Session;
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
  private Supplier<Exchange> exchange = () -> SingleProcess.INSTANCE;
  private Outages failures = Outages.NONE;
  private Outages losses = Outages.NONE;
  private @Nullable Compressor compressor;
  private @Nullable Double consensusStep;
  private @Nullable Double localSteps;
  private boolean evenBlocks;
  private Chebyshev.@Nullable Wish chebyshev;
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
   * @param count b, from 1 to n. By default it is √n / 2, rounded. With a built-in objective and
   *     default steps, DRBSGT takes fewer if they make an iteration nearly as cheap.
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
   * Keeps the number of blocks, but moves their boundaries so that each holds an equal share of the
   * data's squares. The most curved block sets DRBSGT's default step, so this makes it larger.
   *
   * @return this builder
   */
  public SolverBuilder evenBlocks() {
    evenBlocks = true;
    return this;
  }

  /**
   * Sets how many rows an agent draws for each gradient. By default the stochastic methods draw 100
   * and the others use all, but {@link Method#ACC_VR} plans its own.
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
   * and the method, which takes a few passes over the data. Features in very different units then
   * get steps of different sizes. Given steps turn that off, and run the plain rule.
   *
   * @param steps for Block-SONATA, fractions up to 1
   * @return this builder
   */
  public SolverBuilder steps(Steps steps) {
    this.steps = Objects.requireNonNull(steps);
    return this;
  }

  /**
   * Sets Network-DANE's ρ, Block-SONATA's τ or ADMM's penalty, in place of the default. In the
   * first two, larger is safer and slower.
   *
   * @param damping not negative; τ and the penalty must be positive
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
   * Mixes by a Chebyshev polynomial in W, whose degree is chosen from W's spectrum. On a slow
   * network, it takes about the root of the exchanges that plain mixing needs. W must be fixed and
   * symmetric.
   *
   * @return this builder
   */
  public SolverBuilder chebyshev() {
    chebyshev = new Chebyshev.Wish(0, null);
    return this;
  }

  /**
   * Mixes by the Chebyshev polynomial of this degree that is fitted to both ends of W's spectrum.
   *
   * @param rounds K, the exchanges in each mixing
   * @return this builder
   */
  public SolverBuilder chebyshev(int rounds) {
    Chebyshev.requireRounds(rounds);
    chebyshev = new Chebyshev.Wish(rounds, null);
    return this;
  }

  /**
   * Mixes by the Chebyshev polynomial for an interval, such as the [−ρ, ρ] that other libraries
   * use.
   *
   * @param rounds K, the exchanges in each mixing
   * @param lowest at most W's lowest eigenvalue, and from −1
   * @param highest at least W's second eigenvalue, and below 1
   * @return this builder
   */
  public SolverBuilder chebyshev(int rounds, double lowest, double highest) {
    chebyshev = new Chebyshev.Wish(rounds, Chebyshev.checked(rounds, lowest, highest));
    return this;
  }

  /**
   * Has each link be down, both ways, with this chance in each iteration. Its two ends know it,
   * send nothing, and keep its weight for themselves. The seed fixes the failures, and default
   * steps allow for them.
   *
   * @param probability from 0 to below 1
   * @return this builder
   */
  public SolverBuilder linkFailures(double probability) {
    failures = new Outages(probability, null);
    return this;
  }

  /**
   * Lets the host say which links are down. An agent with all its links down steps alone, and joins
   * the others again when they are back. R-FAST and ADMM instead take both messages as lost, and
   * R-FAST makes no progress while a link stays down.
   *
   * @param share about how much of the time a link is down, for the default steps; below 1
   * @param schedule is asked about the links of this process's agents
   * @return this builder
   */
  public SolverBuilder linkFailures(double share, LinkSchedule schedule) {
    failures = new Outages(share, schedule::isUp);
    return this;
  }

  /**
   * Has each message be lost with this chance, and its sender not be told. It is for {@link
   * Method#R_FAST} and {@link Method#ADMM}. The seed fixes the losses.
   *
   * @param probability from 0 to below 1
   * @return this builder
   */
  public SolverBuilder messageLoss(double probability) {
    losses = new Outages(probability, null);
    return this;
  }

  /**
   * Lets the host say which messages are lost.
   *
   * @param share about how many of them are, for the default steps; below 1
   * @param schedule is asked about each message to this process's agents
   * @return this builder
   */
  public SolverBuilder messageLoss(double share, LinkSchedule schedule) {
    losses = new Outages(share, schedule::isUp);
    return this;
  }

  /**
   * Sets how {@link Method#CHOCO} and {@link Method#BEER} compress their messages.
   *
   * @param compression to 4 bits an entry by default
   * @return this builder
   */
  public SolverBuilder compression(Compression compression) {
    int features = objective.smooth().features();
    Require.that(
        compression.compressor().numbers(features) <= features,
        "The compression "
            + compression
            + " keeps more entries than the "
            + features
            + " that there are. Keep fewer.");
    compressor = compression.compressor();
    return this;
  }

  /**
   * Sets how far an exchange moves the agents toward agreement: the consensus step of CHOCO and
   * BEER, ProxSkip's dual step, or ADMM's relaxation. Smaller is safer and slower.
   *
   * @param step above 0 and at most 1; by default it follows from the compression or the local
   *     steps
   * @return this builder
   */
  public SolverBuilder consensusStep(double step) {
    Require.that(
        step > 0 && step <= 1,
        "The consensus step must be above 0 and at most 1, not " + step + ".");
    consensusStep = step;
    return this;
  }

  /**
   * Sets how many iterations {@link Method#PROXSKIP} makes for each exchange, on average.
   *
   * @param mean from 1; by default, the most that its rate allows
   * @return this builder
   */
  public SolverBuilder localSteps(double mean) {
    Require.that(
        mean >= 1 && Double.isFinite(mean),
        "The local steps must be finite and at least 1, not " + mean + ".");
    localSteps = mean;
    return this;
  }

  /**
   * Sets X_0, which is 0 by default. With default steps, a free intercept starts at its best for
   * that.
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
    return ranks(cluster.ranks());
  }

  /**
   * Spreads the agents over ranks of either kind, with which the program has agreed on its set-up.
   *
   * @param ranks if they are over a transport, made with this very network
   * @return this builder
   */
  public SolverBuilder ranks(Ranks ranks) {
    exchange = () -> ranks.exchangeFor(network);
    return this;
  }

  /**
   * Spreads the agents over processes that the host's own messaging joins, in place of a {@link
   * #cluster} and with the same demands. Any call that needs a peer throws {@link
   * java.io.UncheckedIOException} if the transport does, or if nothing moves for the timeout.
   *
   * @param transport this process's end, which the solver does not close
   * @param timeout longer than any rank may take between two of its calls to the solver
   * @return this builder
   */
  public SolverBuilder transport(Transport transport, Duration timeout) {
    Wire wire = Ranks.wire(transport, timeout);

    exchange = () -> Ranks.join(wire, timeout, network.topology());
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
    Exchange ranks = exchange.get();
    AutoMethod chosen =
        method == Method.AUTO
            ? AutoMethod.of(each -> requestFor(each, ranks), ranks::sumEach)
            : AutoMethod.asked(method.definition());
    return new Solver(new Session(requestFor(chosen.method(), ranks), chosen), steps);
  }

  /**
   * {@return the method that {@link Method#AUTO} would pick with these settings} It reads no data,
   * but does open a checkpoint that is to be resumed. Other ranks are taken to have as many rows.
   *
   * @throws IllegalArgumentException if no method takes them all
   */
  public Method autoMethod() {
    Exchange ranks = exchange.get();
    return Method.of(
        AutoMethod.of(each -> requestFor(each, ranks), ranks::ifAllAlike).method().id());
  }

  private Request requestFor(Definition definition, Exchange ranks) {
    // Sending in blocks only slows a run down, so a method picked for speed sends all.
    Blocks inUse =
        blocks == null && method == Method.AUTO && definition.sendsBlocks()
            ? Blocks.even(objective.smooth().features(), 1)
            : blocks;
    boolean compresses = compressor == null && definition.takes(Feature.COMPRESSION);
    Settings settings =
        new Settings(
            definition,
            precision.element(),
            engine == Engine.AUTO ? null : Boolean.valueOf(engine == Engine.DEFERRED),
            threads,
            seed,
            mixingRounds,
            chebyshev,
            failures,
            losses,
            compresses ? Compressor.DEFAULT : compressor,
            consensusStep,
            localSteps,
            script.choices(),
            inUse,
            evenBlocks,
            batch,
            steps == null ? null : steps.schedule(),
            damping);
    return new Request(
        settings,
        objective.smooth(),
        objective.proximal(),
        network.topology(),
        ranks,
        start,
        checkpoint);
  }
}
