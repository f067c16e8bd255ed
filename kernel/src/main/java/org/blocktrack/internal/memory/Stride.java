package org.blocktrack.internal.memory;

/**
 * A loop's stride, hidden from the JIT. Every loop over a segment that may be confined uses one,
 * which a test checks.
 *
 * <p>C2 turns a loop with a constant stride into a nest, to move its bounds checks out. The nest is
 * slow to compile and to enter. Once the JVM has seen a confined arena, it also guesses that every
 * segment is confined, and it is compiled with the same wrong guess again and again.
 */
public final class Stride {
  private static int zero;

  private Stride() {}

  public static int of(int stride) {
    return stride + zero;
  }
}
