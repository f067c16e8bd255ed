package org.blocktrack.validation.reference;

/** A twin that can show what it compresses, so that near ties can be found. */
interface CompressingTwin extends Twin {
  /** Is shown each row before it is compressed. */
  interface Watcher {
    void see(int k, double[] row);
  }

  State run(Case run, Watcher watcher);

  @Override
  default State run(Case run) {
    return run(run, (_, _) -> {});
  }
}
