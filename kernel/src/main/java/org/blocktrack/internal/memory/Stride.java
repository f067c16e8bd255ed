package org.blocktrack.internal.memory;

/**
 * A loop's stride, hidden from the JIT. Every loop over a segment uses one.
 *
 * <p>C2 turns a loop with a constant stride into a nest, to move its bounds checks out. The nest is
 * slow to compile and to enter. Once the JVM has seen a confined arena, it also guesses that every
 * segment is confined, and it is compiled with the same wrong guess again and again.
 */
public final class Stride {
  private static final int STREAMS = 4;
  private static final int SHORTEST_STREAM = 2 * Workspace.PAGE;

  private static int zero;

  private Stride() {}

  public static int of(int stride) {
    return stride + zero;
  }

  /**
   * The bytes between the streams in which a long run is walked, or one vector if it is short. A
   * core fetches several streams faster than one. They start at different offsets in their pages.
   * Vectors that do not fill a cache line keep to one stream, since four took 1.6 times as long on
   * AVX2.
   */
  public static int inStreams(int width, int bytes) {
    int stream = bytes / STREAMS & -Workspace.PAGE;
    return stream < SHORTEST_STREAM || width < NativeMemory.CACHE_LINE
        ? width
        : stream + Workspace.PAGE / STREAMS;
  }
}
