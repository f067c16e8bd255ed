package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/**
 * Plain Java arrays. All arrays in a loop share one index, which lets the JIT vectorise it. It
 * never reorders a float sum, so margins are taken four rows at a time in eight running sums.
 */
final class ArrayPeer extends JavaPeer {
  private final float[][] data;
  private final float[][] x;
  private final float[][] y;
  private final float[][] g;

  /** x − γy and y of the agent before the one being mixed, as they were. */
  private final float[] lastZ;

  private final float[] lastY;
  private final float[] firstX;
  private final float[] firstY;
  private final float[] margins = new float[4];

  ArrayPeer(PeerInput input) {
    super(input);
    data = new float[input.rows().sparse() ? 0 : input.rows().count()][features];
    for (int row = 0; row < data.length; row++) {
      long at = input.rows().start(row) * Float.BYTES;
      MemorySegment.copy(input.rows().values(), JAVA_FLOAT, at, data[row], 0, features);
    }
    x = new float[input.agents()][features];
    y = new float[input.agents()][features];
    g = new float[input.agents()][features];
    lastZ = new float[features];
    lastY = new float[features];
    firstX = new float[features];
    firstY = new float[features];
    for (int agent = 0; agent < x.length; agent++) {
      double[] point = input.start(agent);
      for (int j = 0; j < features; j++) {
        x[agent][j] = (float) point[j];
      }
    }
  }

  @Override
  void mix(int agent) {
    int last = x.length - 1;
    if (agent == 0) {
      System.arraycopy(x[0], 0, firstX, 0, features);
      System.arraycopy(y[0], 0, firstY, 0, features);
      System.arraycopy(x[last], 0, lastZ, 0, features);
      System.arraycopy(y[last], 0, lastY, 0, features);
      addScaled(lastZ, -gamma, lastY, 0, features);
    }
    float[] nextY = agent == last ? firstY : y[agent + 1];
    mixPoint(x[agent], y[agent], agent == last ? firstX : x[agent + 1], nextY, lastZ, gamma);
    mixTracker(y[agent], nextY, lastY);
  }

  /** Two short loops, as the JIT does not unroll, and so does not vectorise, one long one. */
  private static void mixPoint(
      float[] x, float[] y, float[] nextX, float[] nextY, float[] lastZ, float gamma) {
    for (int j = 0; j < x.length; j++) {
      float z = x[j] - gamma * y[j];
      float mixed = THIRD * (lastZ[j] + z + nextX[j] - gamma * nextY[j]);
      lastZ[j] = z;
      x[j] = mixed;
    }
  }

  private static void mixTracker(float[] y, float[] nextY, float[] lastY) {
    for (int j = 0; j < y.length; j++) {
      float own = y[j];
      y[j] = THIRD * (lastY[j] + own + nextY[j]);
      lastY[j] = own;
    }
  }

  private static void addScaled(float[] sum, float factor, float[] term, int from, int to) {
    for (int j = from; j < to; j++) {
      sum[j] += factor * term[j];
    }
  }

  @Override
  void track(int agent, float sign, int from, int to) {
    addScaled(y[agent], sign, g[agent], from, to);
  }

  @Override
  void startGradient(int agent, int from, int to) {
    Arrays.fill(g[agent], from, to, 0);
    addScaled(g[agent], ridge, x[agent], from, to);
  }

  @Override
  void addDense(int agent, int[] rows, int from, int to) {
    int last = (agent + 1) * input.batch() - 1;
    for (int slot = agent * input.batch(); slot <= last; slot += margins.length) {
      takeMargins(
          x[agent],
          data[rows[slot]],
          data[rows[Math.min(slot + 1, last)]],
          data[rows[Math.min(slot + 2, last)]],
          data[rows[Math.min(slot + 3, last)]]);
      for (int r = 0; r < margins.length && slot + r <= last; r++) {
        int row = rows[slot + r];
        addScaled(g[agent], slope(row, margins[r]), data[row], from, to);
      }
    }
  }

  private void takeMargins(float[] point, float[] a, float[] b, float[] c, float[] d) {
    int odd = point.length % 2;
    float evenA = odd * a[0] * point[0];
    float evenB = odd * b[0] * point[0];
    float evenC = odd * c[0] * point[0];
    float evenD = odd * d[0] * point[0];
    float oddA = 0;
    float oddB = 0;
    float oddC = 0;
    float oddD = 0;
    for (int j = odd; j < point.length - 1; j += 2) {
      evenA = Math.fma(a[j], point[j], evenA);
      evenB = Math.fma(b[j], point[j], evenB);
      evenC = Math.fma(c[j], point[j], evenC);
      evenD = Math.fma(d[j], point[j], evenD);
      oddA = Math.fma(a[j + 1], point[j + 1], oddA);
      oddB = Math.fma(b[j + 1], point[j + 1], oddB);
      oddC = Math.fma(c[j + 1], point[j + 1], oddC);
      oddD = Math.fma(d[j + 1], point[j + 1], oddD);
    }
    margins[0] = evenA + oddA;
    margins[1] = evenB + oddB;
    margins[2] = evenC + oddC;
    margins[3] = evenD + oddD;
  }

  @Override
  void addToGradient(int agent, int from, int column, float term) {
    g[agent][column] += term;
  }

  @Override
  float x(int agent, int column) {
    return x[agent][column];
  }

  @Override
  float y(int agent, int column) {
    return y[agent][column];
  }
}
