package org.blocktrack.validation.reproduce;

import java.util.List;

/** The sizes of the experiments. */
record ExperimentSizes(Size mnist, Size gaussian) {
  static final double MU = 0.1;
  static final int BATCH = 100;

  /** The paper's Table 2 and numbers of paths. It gives no number of iterations. */
  static final ExperimentSizes PAPER =
      new ExperimentSizes(
          new Size(50_000, 784, 14, List.of(5), 5, 10_000),
          new Size(10_000, 10_000, 100, List.of(5, 10), 10, 500));

  static final ExperimentSizes QUICK =
      new ExperimentSizes(
          new Size(10_000, 784, 14, List.of(5), 3, 1000),
          new Size(2000, 2500, 25, List.of(5, 10), 3, 200));

  /** The iterations are DRBSGT's; each {@link Budget} derives the other methods' from them. */
  record Size(
      int rows, int features, int blocks, List<Integer> agents, int paths, int iterations) {}
}
