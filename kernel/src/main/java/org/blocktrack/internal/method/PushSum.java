package org.blocktrack.internal.method;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.NeighbourMixer;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;

/**
 * Block-wise push-sum tracking. Each agent sends one block a round, so block l is mixed by its own
 * matrix A: column j of C where j sent l, the identity's elsewhere. With weights p' = Ap, x and y
 * become averages with shares A_ij p_j / p'_i, and y then gains D / p'.
 *
 * <p>Every rank follows the weights of all agents itself, since the turns are known to all.
 */
public final class PushSum extends Rule {
  private final EagerState state;
  private final Blocks blocks;
  private final Draws draws;
  private final int period;
  private final LocalStep localStep;
  private final double[][] mass;
  private final double[] nextMass;
  private final double[] shares;
  private final int[] sent;
  private final long[] mixedAt;

  /** What an agent does to x before sending a block. */
  @FunctionalInterface
  private interface LocalStep {
    void take(MemorySegment x, MemorySegment y, int block, double step);
  }

  private PushSum(Parts parts, EagerState state, Blocks blocks, LocalStep localStep) {
    super(parts, state);
    this.state = state;
    this.blocks = blocks;
    this.localStep = localStep;
    draws = parts.draws();
    period = parts.rounds().size();
    mass = new double[blocks.count()][resources.agents()];
    Stream.of(mass).forEach(weights -> Arrays.fill(weights, 1));
    nextMass = new double[resources.agents()];
    shares =
        new double
            [parts.rounds().stream().mapToInt(links -> links.source().length).max().orElseThrow()];
    sent = new int[resources.agents()];
    mixedAt = new long[blocks.count()];
    Arrays.fill(mixedAt, -1);
    state.driftCorrection().weigh(blocks, (agent, block) -> mass[block][resources.first() + agent]);
  }

  /** ATC: every block takes the step x − γy. */
  public static Rule gradient(Parts parts, EagerState state, Blocks blocks) {
    Resources resources = parts.resources();
    return new PushSum(
        parts,
        state,
        blocks,
        (x, y, _, step) -> resources.ops().combine(x, 1, x, -step, y, resources.features()));
  }

  /** Block-SONATA: the block to be sent moves a fraction γ toward prox(x − m y / τ). */
  public static Rule proximal(
      Parts parts, EagerState state, Blocks blocks, Proximal term, double tau) {
    Element element = parts.resources().element();
    double gain = parts.resources().agents() / tau;
    return new PushSum(
        parts,
        state,
        blocks,
        (x, y, block, step) -> {
          for (int j = blocks.from(block), end = j + blocks.length(block); j < end; j++) {
            double old = element.get(x, j);
            element.set(
                x, j, old + step * (term.apply(old - gain * element.get(y, j), 1 / tau) - old));
          }
        });
  }

  @Override
  void move(long iteration, double step) {
    for (int agent = 0; agent < sent.length; agent++) {
      sent[agent] = draws.turn(iteration, period, agent, blocks.count());
    }
    for (int agent = 0; agent < resources.local(); agent++) {
      state.x().await();
      localStep.take(
          state.x().row(agent), state.y().row(agent), sent[resources.first() + agent], step);
    }
    state.x().publish();
    for (int block : sent) {
      if (mixedAt[block] != iteration) {
        mixedAt[block] = iteration;
        reweigh(links(iteration), block);
        ((NeighbourMixer) state.mixer(iteration))
            .average(shares, blocks.from(block), blocks.length(block));
      }
    }
  }

  private void reweigh(Links links, int block) {
    double[] weights = mass[block];
    for (int i = 0; i < sent.length; i++) {
      double total = weights[i] * (sent[i] == block ? links.pushSelf()[i] : 1);
      boolean local = i >= resources.first() && i < resources.first() + resources.local();
      for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
        int source = links.source()[e];
        shares[e] = sent[source] == block ? links.push()[e] * weights[source] : 0;
        total += shares[e];
        numbersSent += local && shares[e] > 0 ? 2 * blocks.length(block) + 1 : 0;
      }
      for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
        shares[e] /= total;
      }
      nextMass[i] = total;
    }
    System.arraycopy(nextMass, 0, weights, 0, weights.length);
  }

  @Override
  void absorb(long iteration) {
    for (int agent = 0; agent < resources.local(); agent++) {
      for (int block = 0; block < blocks.count(); block++) {
        int from = blocks.from(block);
        double factor = 1 / mass[block][resources.first() + agent];
        ops.track(
            state.y().row(agent),
            from,
            factor,
            oracle.fresh(agent),
            from,
            ledger.row(agent),
            from,
            blocks.length(block));
      }
      ledger.keep(agent);
    }
    state.settle(iteration, ledger);
  }

  @Override
  void persist(Archive archive) {
    super.persist(archive);
    for (double[] weights : mass) {
      archive.segment(MemorySegment.ofArray(weights));
    }
  }
}
