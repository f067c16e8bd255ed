package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;

/**
 * What the float peers in Java share: the order of work, and the sparse rows, for which BLAS has
 * nothing. An agent's gradient follows its mixing at once, while its x is in cache.
 */
abstract class JavaPeer implements Peer {
  static final float THIRD = 1f / 3;

  final PeerInput input;
  final int features;
  final float gamma;
  final float ridge;
  private final float weight;
  private final int entries;
  private final float[] labels;
  private final float[] values;
  private final int[] columns;
  private final int[] held;
  private boolean started;

  JavaPeer(PeerInput input) {
    this.input = input;
    features = input.features();
    gamma = (float) input.workload().step();
    ridge = (float) input.ridge();
    weight = (float) input.weight();
    entries = input.entries();
    labels = new float[input.rows().count()];
    for (int row = 0; row < labels.length; row++) {
      labels[row] = (float) input.rows().label(row);
    }
    values = entries == 0 ? new float[0] : input.rows().values().toArray(JAVA_FLOAT);
    columns = input.rows().columns().toArray(JAVA_INT);
    held = new int[input.agents()];
  }

  /** Mixes one agent in place. Called for each in order, from 0. */
  abstract void mix(int agent);

  /** y[from, to) += sign × g. */
  abstract void track(int agent, float sign, int from, int to);

  /** g = ridge × x[from, to). */
  abstract void startGradient(int agent, int from, int to);

  /** Adds the agent's batch of dense rows to g. */
  abstract void addDense(int agent, int[] rows, int from, int to);

  abstract void addToGradient(int agent, int from, int column, float term);

  abstract float x(int agent, int column);

  abstract float y(int agent, int column);

  @Override
  public final void step(RandomChoices choices) {
    for (int agent = 0; agent < held.length; agent++) {
      if (started) {
        mix(agent);
        track(agent, -1, input.blockStart(held[agent]), input.blockStart(held[agent] + 1));
      }
      held[agent] = choices.blocks[agent];
      int from = input.blockStart(held[agent]);
      int to = input.blockStart(held[agent] + 1);
      startGradient(agent, from, to);
      if (entries == 0) {
        addDense(agent, choices.rows, from, to);
      } else {
        addSparse(agent, choices.rows, from, to);
      }
      track(agent, 1, from, to);
    }
    started = true;
  }

  final float slope(int row, float margin) {
    return -weight * labels[row] / (1 + (float) Math.exp(labels[row] * margin));
  }

  private void addSparse(int agent, int[] rows, int from, int to) {
    for (int slot = agent * input.batch(); slot < (agent + 1) * input.batch(); slot++) {
      int first = rows[slot] * entries;
      float margin = 0;
      for (int k = first; k < first + entries; k++) {
        margin += values[k] * x(agent, columns[k]);
      }
      float slope = slope(rows[slot], margin);
      for (int k = first; k < first + entries; k++) {
        if (Integer.compareUnsigned(columns[k] - from, to - from) < 0) {
          addToGradient(agent, from, columns[k], slope * values[k]);
        }
      }
    }
  }

  @Override
  public final double[] state() {
    int half = held.length * features;
    double[] state = new double[2 * half];
    for (int at = 0; at < half; at++) {
      state[at] = x(at / features, at % features);
      state[half + at] = y(at / features, at % features);
    }
    return state;
  }
}
