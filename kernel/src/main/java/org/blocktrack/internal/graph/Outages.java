package org.blocktrack.internal.graph;

import org.blocktrack.internal.Require;
import org.jspecify.annotations.Nullable;

/**
 * When links are down, or when their messages are lost.
 *
 * @param share of the time, on the whole
 * @param given the host's, or null to draw each link and iteration by itself
 */
public record Outages(double share, @Nullable Schedule given) {
  public static final Outages NONE = new Outages(0, null);

  /** Whether a link works in an iteration. */
  @FunctionalInterface
  public interface Schedule {
    boolean isUp(long iteration, int from, int to);
  }

  public Outages {
    Require.that(
        share >= 0 && share < 1,
        "The share of links that fail, or of messages that are lost, must be from 0 to below 1, not"
            + " "
            + share
            + ".");
  }

  public boolean exist() {
    return share > 0 || given != null;
  }

  /** The draws are a hash, so that both ends of a link agree and a checkpoint needs no state. */
  public Schedule schedule(long seed) {
    if (given != null) {
      return given;
    }
    long key = scramble(seed);
    return (iteration, from, to) ->
        (scramble(scramble(key + iteration) + ((long) from << Integer.SIZE | to)) >>> 11) * 0x1p-53
            >= share;
  }

  /** SplitMix64's output function. */
  private static long scramble(long value) {
    long bits = value + 0x9e3779b97f4a7c15L;
    bits = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    bits = (bits ^ (bits >>> 27)) * 0x94d049bb133111ebL;
    return bits ^ (bits >>> 31);
  }

  /** For a checkpoint. */
  public String identity() {
    return exist() ? share + (given == null ? "" : " by the host's schedule") : "";
  }
}
