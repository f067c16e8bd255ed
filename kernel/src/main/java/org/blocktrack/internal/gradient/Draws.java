package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.RandomProviderDefaultState;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Archive;
import org.jspecify.annotations.Nullable;

/**
 * Every random choice of a run, unless a script makes it. Agent i's stream is the seed's jumped i +
 * 1 times, so it is the same on any rank or thread. The unjumped stream drives gossip and the
 * shared coin.
 */
public final class Draws {
  private final int first;
  private final ScriptedChoices script;
  private final XoShiRo256PlusPlus gossip;
  private final AgentStream[] streams;

  public Draws(Resources resources, long seed, ScriptedChoices script) {
    first = resources.first();
    this.script = script;
    XoShiRo256PlusPlus source = new XoShiRo256PlusPlus(new SplitMix64(seed).longs(4).toArray());
    gossip = (XoShiRo256PlusPlus) source.jump();
    for (int skipped = 0; skipped < first; skipped++) {
      source.jump();
    }
    streams = new AgentStream[resources.local()];
    Arrays.setAll(streams, _ -> new AgentStream((XoShiRo256PlusPlus) source.jump()));
  }

  public ScriptedChoices script() {
    return script;
  }

  public UniformRandomProvider stream(int agent) {
    return streams[agent];
  }

  public UniformRandomProvider gossip() {
    return gossip;
  }

  int block(long iteration, int agent, int blocks) {
    // Push-sum has one gradient block, and its script names the blocks sent instead.
    if (blocks == 1) {
      return 0;
    }
    return script.blocks() != null
        ? at(script.blocks(), iteration)[first + agent]
        : streams[agent].nextInt(blocks);
  }

  /**
   * The block that an agent in the network sends: in turn, unless scripted. A turn lasts the
   * network's whole period, or a block could miss some links for ever.
   */
  public int turn(long iteration, int period, int networkAgent, int blocks) {
    return script.blocks() != null
        ? at(script.blocks(), iteration)[networkAgent]
        : (int) ((iteration / period + networkAgent) % blocks);
  }

  /** Fills and returns {@code batch} with rows drawn with replacement, or returns the script's. */
  int[] batch(long iteration, int agent, Shards shards, int[] batch) {
    if (script.batches() != null) {
      return at(script.batches(), iteration)[first + agent];
    }
    streams[agent].fill(batch, shards.start()[agent], shards.size(agent));
    shards.toRows(batch);
    return batch;
  }

  public int @Nullable [] contact(long iteration) {
    return script.contacts() == null ? null : at(script.contacts(), iteration);
  }

  /** The coin that all agents share. */
  public boolean communicates(long iteration, double chance) {
    boolean[] scripted = script.exchanges();
    return scripted == null
        ? gossip.nextDouble() < chance
        : scripted[entry(scripted.length, iteration)];
  }

  private static <T> T at(T[] choices, long iteration) {
    return choices[entry(choices.length, iteration)];
  }

  private static int entry(int entries, long iteration) {
    if (iteration >= entries) {
      throw new IllegalStateException(
          "The script has "
              + entries
              + " entries, and entry "
              + iteration
              + " is needed. Lengthen it or run fewer iterations.");
    }
    return (int) iteration;
  }

  public void persist(Archive archive) {
    Stream.concat(Stream.of(gossip), Stream.of(streams))
        .forEachOrdered(
            stream -> {
              byte[] state = ((RandomProviderDefaultState) stream.saveState()).getState();
              archive.segment(MemorySegment.ofArray(state));
              stream.restoreState(new RandomProviderDefaultState(state));
            });
  }
}
