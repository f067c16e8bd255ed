package org.blocktrack.validation.verify;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.GradientRequest;
import org.blocktrack.Objective;
import org.blocktrack.OffHeap;
import org.blocktrack.Precision;
import org.blocktrack.Solver;
import org.blocktrack.TrackingPass;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.State;

/** Runs a case in each way that a host can embed the kernel, with the reference's gradients. */
record EmbeddedRuns(KernelCase kernelCase, KernelSettings settings) {
  /** The kernel calls the host, which reads x a coordinate at a time. */
  State byCallback() {
    AtomicInteger k = new AtomicInteger();
    int width = kernelCase.run().problem().width();
    Objective objective =
        Objective.of(
            width,
            request -> {
              double[] x = IntStream.range(0, width).mapToDouble(request::x).toArray();
              double[] gradient = kernelCase.run().gradients().at(k.get(), request.agent(), x);
              for (int c = request.from(); c < request.to(); c++) {
                request.set(c, gradient[c]);
              }
            });
    try (Solver solver =
        kernelCase
            .builder(withCurvature(objective), settings)
            .script(kernelCase.script(false))
            .build()) {
      while (k.incrementAndGet() <= kernelCase.run().iterations()) {
        solver.step();
      }
      return kernelCase.result(solver, settings).state();
    }
  }

  /** The host asks and tells, reading and writing whole segments. */
  State byAskAndTell() {
    int width = kernelCase.run().problem().width();
    try (Solver solver =
        kernelCase
            .builder(withCurvature(Objective.external(width)), settings)
            .script(kernelCase.script(false))
            .build()) {
      for (int k = 0; k <= kernelCase.run().iterations(); k++) {
        for (GradientRequest request : solver.ask()) {
          double[] gradient =
              kernelCase.run().gradients().at(k, request.agent(), read(request.point(), 0, width));
          write(request.gradient(), Arrays.copyOfRange(gradient, request.from(), request.to()));
        }
        solver.tell();
      }
      return kernelCase.result(solver, settings).state();
    }
  }

  /**
   * X of DSGT from the host's own loop over the fused pass, whose Y is half an iteration behind.
   */
  double[][] byPass() {
    Case run = kernelCase.run();
    int agents = run.x0().length;
    int width = run.problem().width();
    long bytes = (long) agents * width * (isFloat() ? Float.BYTES : Double.BYTES);
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment x = OffHeap.allocate(arena, bytes);
      MemorySegment previous = OffHeap.allocate(arena, bytes);
      MemorySegment gradient = OffHeap.allocate(arena, bytes);
      write(x, flat(run.x0()));
      Supplier<double[][]> points = () -> Matrices.rows(agents, i -> read(x, i * width, width));
      try (TrackingPass pass =
          TrackingPass.over(
              kernelCase.network(),
              settings.precision(),
              width,
              x,
              OffHeap.allocate(arena, bytes))) {
        for (int k = 0; k < run.iterations(); k++) {
          write(gradient, flat(run.gradients().at(k, points.get())));
          pass.apply(gradient, previous, run.steps()[k]);
          previous.copyFrom(gradient);
        }
      }
      return points.get();
    }
  }

  /** Momentum needs the convexity. The steps are given, so the smoothness is not used. */
  private Objective withCurvature(Objective objective) {
    LinearProblem problem = kernelCase.run().problem();
    return objective.withCurvature(problem.mu() / problem.agents(), 1 + problem.mu());
  }

  private static double[] flat(double[][] matrix) {
    return Stream.of(matrix).flatMapToDouble(Arrays::stream).toArray();
  }

  private double[] read(MemorySegment segment, int from, int length) {
    return IntStream.range(from, from + length)
        .mapToDouble(
            c -> isFloat() ? segment.getAtIndex(JAVA_FLOAT, c) : segment.getAtIndex(JAVA_DOUBLE, c))
        .toArray();
  }

  private void write(MemorySegment segment, double[] values) {
    for (int c = 0; c < values.length; c++) {
      if (isFloat()) {
        segment.setAtIndex(JAVA_FLOAT, c, (float) values[c]);
      } else {
        segment.setAtIndex(JAVA_DOUBLE, c, values[c]);
      }
    }
  }

  private boolean isFloat() {
    return settings.precision() == Precision.FLOAT;
  }
}
