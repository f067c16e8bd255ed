package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.Optional;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.memory.Archive;

/** Estimates, for each agent that is awake, one block of its gradient. */
public abstract class Oracle {
  public static final int ANY_BLOCK = -1;

  protected final Resources resources;
  protected final Blocks blocks;
  protected final Draws draws;

  /** The newest estimates; element 0 is the first coordinate of the block. */
  final MemorySegment[] fresh;

  private final int[] blockOf;
  private final int[] awake;
  private int awakeCount;
  private double work;
  private double rowsDrawn;
  private volatile boolean overflowed;

  /** The first so many agents have memory for an estimate, and any others share theirs. */
  protected Oracle(Resources resources, Blocks blocks, Draws draws, int estimates) {
    this.resources = resources;
    this.blocks = blocks;
    this.draws = draws;
    MemorySegment[] memory = resources.space().rows(estimates, blocks.longest());
    fresh = new MemorySegment[resources.local()];
    Arrays.setAll(fresh, agent -> memory[agent % estimates]);
    blockOf = new int[resources.local()];
    awake = new int[resources.local()];
  }

  public final void wakeAll() {
    for (awakeCount = 0; awakeCount < awake.length; awakeCount++) {
      awake[awakeCount] = awakeCount;
    }
  }

  public final void wakeOnly(int agent) {
    awake[0] = agent;
    awakeCount = 1;
  }

  public final void wakeToo(int agent) {
    for (int index = 0; index < awakeCount; index++) {
      if (awake[index] == agent) {
        return;
      }
    }
    awake[awakeCount++] = agent;
  }

  public final int awakeCount() {
    return awakeCount;
  }

  public final int awake(int index) {
    return awake[index];
  }

  public final int block(int agent) {
    return blockOf[agent];
  }

  /** The first coordinate of the agent's estimate. */
  int from(int agent) {
    return blocks.from(block(agent));
  }

  int length(int agent) {
    return blocks.length(block(agent));
  }

  public final MemorySegment fresh(int agent) {
    return fresh[agent];
  }

  /** Gives the memory for an agent's next estimate, once the last one has been taken away. */
  public final void recycle(int agent, MemorySegment spare) {
    fresh[agent] = spare;
  }

  public final Blocks blocks() {
    return blocks;
  }

  /** Chooses the block and the sample of each agent that is awake, for G at this iteration. */
  public final void draw(long iteration) {
    draw(iteration, ANY_BLOCK);
  }

  /** The same with this block for all, unless it is {@link #ANY_BLOCK}. */
  public final void draw(long iteration, int block) {
    rowsDrawn = 0;
    for (int index = 0; index < awakeCount; index++) {
      int agent = awake[index];
      blockOf[agent] = block == ANY_BLOCK ? draws.block(iteration, agent, blocks.count()) : block;
      double rows = drawSample(iteration, agent);
      rowsDrawn += rows;
      work += rows * blocks.length(blockOf[agent]) / resources.features();
    }
  }

  /**
   * The problem has changed, so the draw for this iteration must replace whatever it remembers of
   * the rows.
   */
  public void forget(long iteration) {}

  /** By all agents together, in the last draw. */
  protected final double rowsDrawn() {
    return rowsDrawn;
  }

  /** The first iteration from this one on at which G is known to be whole and exact, if any. */
  public long nextExact(long iteration) {
    return Long.MAX_VALUE;
  }

  /**
   * Whether a run checks its state only at exact gradients, when {@link #isDueForCheck} says so.
   */
  public boolean schedulesChecks() {
    return false;
  }

  public boolean isDueForCheck() {
    return false;
  }

  /** Returns the number of rows in the sample. */
  protected abstract int drawSample(long iteration, int agent);

  public abstract void evaluate(Points points);

  /**
   * Evaluates one agent on the given thread, with all awake; empty if the oracle gains nothing by
   * it.
   */
  public Optional<ThreadTeam.Task> agentByAgent(Points points) {
    return Optional.empty();
  }

  /** Gradients of single rows computed so far, a block counting as its share of one. */
  public final double work() {
    return work;
  }

  protected final void reportOverflow() {
    overflowed = true;
  }

  public final boolean overflowed() {
    return overflowed;
  }

  /** The same, for a caller that can go on afterwards. */
  final boolean takeOverflow() {
    boolean happened = overflowed;
    if (happened) {
      overflowed = false;
    }
    return happened;
  }

  /** A gradient from the host that was not finite, and the point at which it was asked for. */
  public record BadAnswer(int agent, int coordinate, double value, double pointNorm) {}

  /** The first, if there was one. */
  public Optional<BadAnswer> badAnswer() {
    return Optional.empty();
  }

  public void persist(Archive archive) {
    persistDraws(archive);
  }

  /** The part that outlives a change of the problem. */
  public final void persistDraws(Archive archive) {
    work = archive.value(work);
    draws.persist(archive);
  }
}
