package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.NeighbourMixer;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;

/**
 * Block-wise push-sum tracking. Each agent sends one block a round, so block l is mixed by its own
 * matrix A: column j of C where j sent l, the identity's elsewhere. With weights p' = Ap, x and y
 * become averages with shares A_ij p_j / p'_i, and y then gains D / p'.
 *
 * <p>Every rank follows the weights of all agents itself, since the turns are known to all. Links
 * that fail at random would let a weight fall without bound, and no step is stable then.
 */
public abstract class PushSumRule extends Rule {
  private final Blocks blocks;
  private final Draws draws;
  private final int period;

  private final double[][] mass;
  private final double[] nextMass;
  private final double[] shares;
  private final int[] sent;
  private final long[] mixedAt;
  private final SharedRows.Selection sentBlocks =
      new SharedRows.Selection() {
        @Override
        public boolean travels(int source, int listener) {
          return live.travels(source, listener);
        }

        @Override
        public int from(int source) {
          return blocks.from(sent[source]);
        }

        @Override
        public int length(int source, int features) {
          return blocks.length(sent[source]);
        }
      };

  protected PushSumRule(Parts parts) {
    super(parts);
    blocks = parts.blocks();
    List<Links> rounds = parts.network().rounds();
    draws = parts.draws();
    period = rounds.size();
    mass = new double[blocks.count()][resources.agents()];
    Stream.of(mass).forEach(weights -> Arrays.fill(weights, 1));
    nextMass = new double[resources.agents()];
    shares =
        new double[rounds.stream().mapToInt(links -> links.source().length).max().orElseThrow()];
    sent = new int[resources.agents()];
    mixedAt = new long[blocks.count()];
    Arrays.fill(mixedAt, -1);
    eager()
        .driftCorrection()
        .weigh(blocks, (agent, block) -> mass[block][resources.first() + agent]);
  }

  /** What an agent does to x before it sends the block [from, from + length). */
  protected abstract void adapt(
      MemorySegment x, MemorySegment y, int from, int length, double step);

  @Override
  public final void move(long iteration, double step) {
    drawAll(iteration + 1);
    for (int agent = 0; agent < sent.length; agent++) {
      sent[agent] = draws.turn(iteration, period, agent, blocks.count());
    }
    for (int agent = 0; agent < resources.local(); agent++) {
      int block = sent[resources.first() + agent];
      adapt(x(agent), y(agent), blocks.from(block), blocks.length(block), step);
    }
    Links links = live.at(iteration);
    eager().x().send(sentBlocks);
    eager().y().send(sentBlocks);
    for (int block : sent) {
      if (mixedAt[block] != iteration) {
        mixedAt[block] = iteration;
        reweigh(links, block);
        ((NeighbourMixer) eager().mixer(iteration))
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
        countNumbers(local && shares[e] > 0 ? 2 * blocks.length(block) + 1 : 0);
      }
      for (int e = links.start()[i]; e < links.start()[i + 1]; e++) {
        shares[e] /= total;
      }
      nextMass[i] = total;
    }
    System.arraycopy(nextMass, 0, weights, 0, weights.length);
  }

  @Override
  public final void absorb(long iteration) {
    for (int agent = 0; agent < resources.local(); agent++) {
      for (int block = 0; block < blocks.count(); block++) {
        int from = blocks.from(block);
        double factor = 1 / mass[block][resources.first() + agent];
        ops.track(
            y(agent),
            from,
            factor,
            oracle.fresh(agent),
            from,
            g.row(agent),
            from,
            blocks.length(block));
      }
      store(agent);
    }
    settle(iteration);
  }

  @Override
  public final void retake() {
    absorb(0);
  }

  @Override
  public final void persist(Archive archive) {
    super.persist(archive);
    for (double[] weights : mass) {
      archive.segment(MemorySegment.ofArray(weights));
    }
  }
}
