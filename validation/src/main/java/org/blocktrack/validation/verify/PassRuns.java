package org.blocktrack.validation.verify;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.function.Consumer;
import org.blocktrack.GradientPass;
import org.blocktrack.MixingPass;
import org.blocktrack.Precision;
import org.blocktrack.TrackingPass;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.Reference;

/**
 * Runs the passes from a case's X_0, and gives their distance from the reference. A result of
 * mixing or a gradient starts as a copy of X_0, so that a pass that adds to it or leaves some of it
 * is seen.
 */
record PassRuns(KernelCase kernelCase, Precision precision, boolean confined) {
  /**
   * Of X in DSGT, from the host's own loop over the fused pass, whose Y is half an iteration
   * behind.
   */
  double trackingError() {
    Case run = kernelCase.run();
    double[][] zero = new double[run.x0().length][run.problem().width()];
    try (Arena arena = newArena()) {
      HostMatrix x = start(arena);
      MemorySegment y = HostMatrix.of(zero, precision, arena).segment();
      MemorySegment previous = HostMatrix.of(zero, precision, arena).segment();
      HostMatrix gradient = HostMatrix.of(zero, precision, arena);
      try (TrackingPass pass =
          TrackingPass.over(kernelCase.network(), precision, x.width(), x.segment(), y)) {
        for (int k = 0; k < run.iterations(); k++) {
          gradient.write(run.gradients().at(k, x.read()));
          pass.apply(gradient.segment(), previous, run.steps()[k]);
          previous.copyFrom(gradient.segment());
        }
      }
      return Matrices.largestDifference(x.read(), Reference.run(run).x());
    }
  }

  /** Twice, since the pass must read V anew each time. */
  double mixingError(boolean inPlace) {
    Case run = kernelCase.run();
    double[][] w = run.mixing().x(0);
    try (Arena arena = newArena()) {
      HostMatrix v = start(arena);
      HostMatrix mixed = inPlace ? v : start(arena);
      try (MixingPass pass =
          MixingPass.over(
              kernelCase.network(), precision, v.width(), v.segment(), mixed.segment())) {
        pass.apply();
        v.write(mixed.read());
        pass.apply();
      }
      return Matrices.largestDifference(
          mixed.read(), Matrices.times(w, Matrices.times(w, run.x0())));
    }
  }

  double wholeGradientError() {
    Case run = kernelCase.run();
    return Matrices.largestDifference(
        gradients(GradientPass::apply), run.problem().gradients(run.x0()));
  }

  /** On the blocks and batches of G_0. The rest of each row must stay as it was. */
  double blockGradientError() {
    Case run = kernelCase.run();
    double[][] full = run.gradients().at(0, run.x0());
    double[][] expected = Matrices.rows(full.length, i -> run.x0()[i].clone());
    int[] sizes = run.choices().blockSizes();
    double[][] found =
        gradients(
            pass -> {
              for (int i = 0; i < full.length; i++) {
                int block = run.choices().block(0, i);
                int from = Arrays.stream(sizes, 0, block).sum();
                int[] batch = run.sampled() ? run.choices().batches()[0][i] : new int[0];
                pass.apply(i, from, from + sizes[block], batch.length > 0 ? batch : null);
                System.arraycopy(full[i], from, expected[i], from, sizes[block]);
              }
            });
    return Matrices.largestDifference(found, expected);
  }

  private double[][] gradients(Consumer<GradientPass> calls) {
    try (Arena arena = newArena()) {
      HostMatrix x = start(arena);
      HostMatrix g = start(arena);
      try (GradientPass pass =
          GradientPass.over(
              kernelCase.builtInObjective(arena), x.rows(), precision, x.segment(), g.segment())) {
        calls.accept(pass);
      }
      return g.read();
    }
  }

  /** The kernel has other loops for memory that is confined to a thread. */
  @SuppressWarnings("MustBeClosedChecker") // Each caller closes it.
  private Arena newArena() {
    return confined ? Arena.ofConfined() : Arena.ofShared();
  }

  private HostMatrix start(Arena arena) {
    return HostMatrix.of(kernelCase.run().x0(), precision, arena);
  }
}
