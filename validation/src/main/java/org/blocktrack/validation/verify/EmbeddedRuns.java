package org.blocktrack.validation.verify;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.blocktrack.GradientRequest;
import org.blocktrack.Objective;
import org.blocktrack.Solver;
import org.blocktrack.validation.reference.LinearProblem;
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
              kernelCase
                  .run()
                  .gradients()
                  .at(k, request.agent(), row(request.point(), width).read()[0]);
          row(request.gradient(), request.to() - request.from())
              .write(Arrays.copyOfRange(gradient, request.from(), request.to()));
        }
        solver.tell();
      }
      return kernelCase.result(solver, settings).state();
    }
  }

  /** Momentum needs the convexity. The steps are given, so the smoothness is not used. */
  private Objective withCurvature(Objective objective) {
    LinearProblem problem = kernelCase.run().problem();
    return objective.withCurvature(problem.mu() / problem.agents(), 1 + problem.mu());
  }

  private HostMatrix row(MemorySegment segment, int length) {
    return new HostMatrix(segment, settings.precision(), 1, length);
  }
}
