package org.blocktrack.bench.peer;

import java.util.function.IntFunction;

/** A dot and an axpy for each row where it lies, and a sum over three rows for each mixing. */
final class BlasPeer extends JavaPeer {
  private static final int WINDOW = 3;

  private final Blas blas;
  private final int stride;
  private final int x;
  private final int y;
  private final int g;

  /** x − γy and y of three neighbours before mixing, and then of agent 0, which the last needs. */
  private final int windowZ;

  private final int windowY;
  private final int thirds;

  BlasPeer(PeerInput input, IntFunction<Blas> library) {
    super(input);
    stride = input.stride();
    int matrix = input.agents() * stride;
    x = input.rows().sparse() ? 0 : Math.ceilDiv(Math.toIntExact(input.rows().entries()), 16) * 16;
    y = x + matrix;
    g = y + matrix;
    windowZ = g + matrix;
    windowY = windowZ + (WINDOW + 1) * stride;
    thirds = windowY + (WINDOW + 1) * stride;
    blas = library.apply(thirds + WINDOW);
    if (!input.rows().sparse()) {
      blas.load(input.rows().values());
    }
    for (int slot = 0; slot < WINDOW; slot++) {
      blas.set(thirds + slot, THIRD);
    }
    for (int agent = 0; agent < input.agents(); agent++) {
      double[] point = input.start(agent);
      for (int j = 0; j < features; j++) {
        blas.set(x + agent * stride + j, (float) point[j]);
      }
    }
  }

  @Override
  void mix(int agent) {
    int last = input.agents() - 1;
    if (agent == 0) {
      admit(last, WINDOW - 1);
      admit(0, 0);
      copySlot(0, WINDOW);
    }
    if (agent < last) {
      admit(agent + 1, (agent + 1) % WINDOW);
    } else {
      copySlot(WINDOW, (agent + 1) % WINDOW);
    }
    blas.blend(features, windowZ, stride, thirds, x + agent * stride);
    blas.blend(features, windowY, stride, thirds, y + agent * stride);
  }

  private void admit(int agent, int slot) {
    blas.copy(features, x + agent * stride, windowZ + slot * stride);
    blas.copy(features, y + agent * stride, windowY + slot * stride);
    blas.axpy(features, -gamma, windowY + slot * stride, windowZ + slot * stride);
  }

  private void copySlot(int from, int to) {
    blas.copy(features, windowZ + from * stride, windowZ + to * stride);
    blas.copy(features, windowY + from * stride, windowY + to * stride);
  }

  @Override
  void track(int agent, float sign, int from, int to) {
    blas.axpy(to - from, sign, g + agent * stride, y + agent * stride + from);
  }

  @Override
  void startGradient(int agent, int from, int to) {
    blas.clear(to - from, g + agent * stride);
    blas.axpy(to - from, ridge, x + agent * stride + from, g + agent * stride);
  }

  @Override
  void addDense(int agent, int[] rows, int from, int to) {
    for (int slot = agent * input.batch(); slot < (agent + 1) * input.batch(); slot++) {
      int at = rows[slot] * features;
      float slope = slope(rows[slot], blas.dot(features, at, x + agent * stride));
      blas.axpy(to - from, slope, at + from, g + agent * stride);
    }
  }

  @Override
  void addToGradient(int agent, int from, int column, float term) {
    int at = g + agent * stride + column - from;
    blas.set(at, blas.get(at) + term);
  }

  @Override
  float x(int agent, int column) {
    return blas.get(x + agent * stride + column);
  }

  @Override
  float y(int agent, int column) {
    return blas.get(y + agent * stride + column);
  }
}
