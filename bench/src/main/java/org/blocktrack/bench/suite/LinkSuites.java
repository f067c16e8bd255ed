package org.blocktrack.bench.suite;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.blocktrack.Compression;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.MixingPass;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.OffHeap;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.SolverBuilder;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.Target;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.peer.OwnNids;
import org.blocktrack.bench.workload.Workload;

/** The suites on links that fail or cost, and on rules that a host writes itself. */
final class LinkSuites {
  private static final String PERFECT = "diging";
  private static final String BUILT_IN = "built in";
  private static final String PLAIN_LOOP = "plain loop";
  private static final Workload WIDE =
      Workload.sparse(16, 8_192, 1_600, 8, 1).withBatch(8).on(Engine.EAGER);

  private LinkSuites() {}

  static Suite links() {
    List<RowSpec> specs = new ArrayList<>();
    Collections.addAll(
        specs,
        KernelRows.spec(PERFECT, WIDE.with(builder -> builder.method(Method.DIGING))),
        overPerfect(
            "diging, half the links down",
            builder -> builder.method(Method.DIGING).linkFailures(0.5)),
        overPerfect("drbsgt", builder -> builder.blocks(32)),
        overPerfect("drbsgt, half the links down", builder -> builder.blocks(32).linkFailures(0.5)),
        overPerfect("r-fast, 30% lost", builder -> builder.method(Method.R_FAST).messageLoss(0.3)),
        overPerfect(
            "proxskip, 4 local steps", builder -> builder.method(Method.PROXSKIP).localSteps(4)));
    for (Method method : List.of(Method.BEER, Method.CHOCO)) {
      for (Compression compression :
          List.of(Compression.quantize(4), Compression.top(82), Compression.random(82))) {
        specs.add(
            overPerfect(
                method.id() + ", " + compression,
                builder -> builder.method(method).compression(compression)));
      }
    }
    String note =
        "Float, m 16, n 8,192, a ring and batches of 8 sparse rows, so that the messages count."
            + " ADMM's time is that of its local problems, so it is under methods.";
    return new Suite(
        "links",
        "An iteration on links that fail or cost",
        note,
        1,
        5,
        List.of(RowGroup.of("all", specs)));
  }

  private static RowSpec overPerfect(String name, UnaryOperator<SolverBuilder> settings) {
    return KernelRows.spec(name, WIDE.with(settings)).over(PERFECT);
  }

  static Suite passes() {
    List<RowGroup> groups =
        List.of(
            nids("NIDS, dense", Workload.dense(5, 784, 2_000, 1)),
            nids("NIDS, in cache", Workload.dense(5, 128, 1_000, 1)),
            nids("NIDS, wide and sparse", Workload.sparse(16, 8_192, 1_600, 48, 1)),
            mixing("mixing, in cache", 5, 784),
            mixing("mixing, from memory", 256, 32_768));
    String note =
        "Double, on a ring. NIDS takes all rows; its dense ones have n 784 and 128, and its sparse"
            + " ones m 16, n 8,192 and N 1,600. Mixing has m 5 and n 784, or m 256 and n 32,768.";
    return new Suite("passes", "A host's own rule on the public passes", note, 1, 10, groups);
  }

  private static RowGroup nids(String name, Workload single) {
    Workload workload =
        single.in(Precision.DOUBLE).with(builder -> builder.method(Method.NIDS).fullBatch());
    RowSpec own =
        RowSpec.of(
            "on the passes",
            cache -> {
              Samples samples = cache.samples(workload.data());
              OwnNids nids =
                  OwnNids.of(
                      Objective.logistic(samples, Workload.MU),
                      samples.features(),
                      workload.network(),
                      workload.step(),
                      cache.arena());
              return TimedStep.of(nids.step())
                  .withRelease(() -> nids.closers().forEach(Runnable::run));
            });
    return RowGroup.of(
        name,
        KernelRows.spec(BUILT_IN, workload),
        own.over(BUILT_IN).withTarget(Target.atMost(1.3)));
  }

  private static RowGroup mixing(String name, int agents, int features) {
    RowSpec loop =
        RowSpec.of(
            PLAIN_LOOP,
            _ -> {
              double[][] v = new double[agents][features];
              double[][] mixed = new double[agents][features];
              return TimedStep.of(() -> mixRing(v, mixed));
            });
    RowSpec pass =
        RowSpec.of(
            "MixingPass",
            cache -> {
              long bytes = (long) agents * features * Double.BYTES;
              MixingPass mixing =
                  MixingPass.over(
                      Network.ring(agents),
                      Precision.DOUBLE,
                      features,
                      OffHeap.allocate(cache.arena(), bytes),
                      OffHeap.allocate(cache.arena(), bytes));
              return TimedStep.of(mixing::apply).withRelease(mixing::close);
            });
    return RowGroup.of(name, loop, pass.over(PLAIN_LOOP)).withHugePages();
  }

  private static void mixRing(double[][] v, double[][] mixed) {
    for (int agent = 0; agent < v.length; agent++) {
      double[] before = v[(agent + v.length - 1) % v.length];
      double[] own = v[agent];
      double[] after = v[(agent + 1) % v.length];
      double[] out = mixed[agent];
      for (int j = 0; j < out.length; j++) {
        out[j] = (before[j] + own[j] + after[j]) * (1.0 / 3);
      }
    }
  }
}
