package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.function.LongSupplier;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.LiveLinks;
import org.blocktrack.internal.engine.MixingOrder;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.engine.StoredGradients;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.simd.VectorKernels;

/**
 * One iteration in two halves, between which the gradients that the first half drew are computed:
 * by the solver, or by a host that asks and tells. G is the stored gradients, and D is G′ − G.
 */
public abstract class Rule {
  protected final Resources resources;
  protected final VectorKernels ops;
  protected final Oracle oracle;
  protected final StoredGradients g;

  protected final LiveLinks live;

  /** The number of features. */
  protected final int n;

  private final State state;
  private final List<Links> rounds;

  private final ThreadTeam.Task trackTask = this::trackAwake;
  private final int roundsAMixing;
  private double numbersSent;

  /**
   * What a rule works on.
   *
   * @param blocks those that the method draws or sends
   * @param batchGiven whether the host chose the batch
   * @param mixingInRows the rough time of an iteration without its gradients, over that of one row
   * @param origin gives the iteration at which the problem last changed
   */
  public record Parts(
      Resources resources,
      Topology network,
      LiveLinks live,
      Messaging messaging,
      Chebyshev chebyshev,
      Problem problem,
      Proximal proximal,
      State state,
      Oracle oracle,
      StoredGradients gradients,
      Draws draws,
      Blocks blocks,
      Sampling sampling,
      boolean batchGiven,
      double mixingInRows,
      double damping,
      int mixingRounds,
      LongSupplier origin) {
    public Spectrum mixedSpectrum() {
      return chebyshev.applyTo(network.spectrum());
    }
  }

  protected Rule(Parts parts) {
    resources = parts.resources();
    ops = resources.ops();
    oracle = parts.oracle();
    g = parts.gradients();
    n = resources.features();
    state = parts.state();
    roundsAMixing = parts.chebyshev().rounds();
    rounds = parts.network().rounds();
    live = parts.live();
  }

  /** Takes in the gradients at X_0: Y_0 = G_0. */
  public void start() {
    track();
    settle(0);
  }

  /** Takes in gradients of a changed problem at the same X: Y ← Y + D. */
  public void retake() {
    track();
    settle(0);
  }

  /** Makes X_{k+1}, and draws the gradients that are wanted there. */
  public abstract void move(long k, double step);

  /** Takes in those gradients. Unless a rule says otherwise, Y ← Y + D. */
  public void absorb(long k) {
    track();
    settle(k);
  }

  /** Whether {@link #move} ends with its only mixing, so that each x is final as it is mixed. */
  public boolean endsWithMixing() {
    return false;
  }

  /** Every agent draws its block and its samples for G_k. */
  protected final void drawAll(long k) {
    oracle.wakeAll();
    oracle.draw(k);
  }

  /** One round of mixing X, Y or both with iteration k's weights. */
  protected final void mix(long k, MixingOrder pass, double step) {
    state.mix(k, pass, step);
    countRows(k, pass.matrices());
  }

  /** Y ← Y + D and G ← G′, for the agents that are awake. */
  public final void track() {
    int count = oracle.awakeCount();
    resources
        .team()
        .run(
            trackTask,
            count,
            state.tracksInParallel()
                ? count * 2 * resources.passNanos(oracle.blocks().longest())
                : 0);
  }

  private void trackAwake(int index, int member) {
    int agent = oracle.awake(index);
    oracle.recycle(agent, g.track(state, agent, oracle.block(agent), oracle.fresh(agent)));
  }

  /** g_i ← g′_i alone. */
  protected final void store(int agent) {
    oracle.recycle(agent, g.replace(agent, oracle.block(agent), oracle.fresh(agent)));
  }

  /** Y ← G′ and G ← G′, for a rule that tracks nothing. */
  protected final void takeGradientsAsY() {
    for (int agent = 0; agent < resources.local(); agent++) {
      ops.scale(y(agent), 0, 1, oracle.fresh(agent), 0, n);
      store(agent);
    }
  }

  /** The weight with which a disagreement enters Y. A step of 0 moves nothing. */
  protected static double perStep(double share, double step) {
    return step > 0 ? share / step : 0;
  }

  /** Ends iteration k: holds the column sums of Y to those of G, and sends Y on its way. */
  protected final void settle(long k) {
    state.settle(k, g);
  }

  /** X and Y as plain rows, for every method that does not take the deferred engine. */
  protected final EagerState eager() {
    return (EagerState) state;
  }

  protected final MemorySegment x(int agent) {
    return eager().x().row(agent);
  }

  protected final MemorySegment y(int agent) {
    return eager().y().row(agent);
  }

  /** With every link up. */
  protected final Links links(long k) {
    return rounds.get((int) (k % rounds.size()));
  }

  /** The links into this process's agents that are up. */
  protected final int carrying(long k) {
    live.at(k);
    return live.carrying();
  }

  /** Waits until none of the rule's own messages is under way. */
  public void quiesce() {}

  /** How many mixings in an iteration must wait for the one before. */
  protected int exchanges() {
    return 1;
  }

  /** The rounds of messages in so many iterations. */
  public long rounds(long iterations) {
    return iterations * exchanges() * roundsAMixing;
  }

  /**
   * A proximal step from the agents' mean of these points, along their mean tracker by so many
   * scheduled steps.
   */
  public record ProximalStep(IntFunction<MemorySegment> points, double length) {}

  /** For a rule whose X only tends to the zeros of an L1 term: the step that lands on them. */
  public Optional<ProximalStep> stepToKinks() {
    return Optional.empty();
  }

  /** For a rule whose steps are a guess, which may prove wrong. */
  public Optional<Retreat> retreat() {
    return Optional.empty();
  }

  /** The batch in use, if the rule chooses it as it goes. */
  public OptionalInt plannedBatch() {
    return OptionalInt.empty();
  }

  /** Counts one mixing of so many matrices, over each link into this process's agents. */
  protected final void countRows(long k, int rows) {
    countNumbers((double) rows * roundsAMixing * carrying(k) * n);
  }

  protected final void countNumbers(double numbers) {
    numbersSent += numbers;
  }

  public double numbersSent() {
    return numbersSent;
  }

  public double bytesSent() {
    return numbersSent * resources.element().bytes();
  }

  public void persist(Archive archive) {
    numbersSent = archive.value(numbersSent);
  }
}
