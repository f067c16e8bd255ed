package org.blocktrack.bench.peer;

/** DRBSGT, written without the kernel. */
public interface Peer extends AutoCloseable {
  /** The first call only sets Y to G. */
  void step(RandomChoices choices);

  /** X and then Y, row after row. */
  double[] state();

  /** Tries its settings, keeps the fastest, and describes it. This moves the state. */
  default String tune(RandomChoices choices) {
    return "";
  }

  @Override
  default void close() {}
}
