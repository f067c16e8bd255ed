package org.blocktrack.internal.accvr;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.TreeSum;
import org.blocktrack.internal.gradient.FeatureScaling;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.ProximalMap;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * Plans each epoch from the curvature that the agents meet at its snapshot, which near the optimum
 * is often a small part of the worst case. They agree on it by a {@link TreeSum}.
 */
final class EpochPlanner {
  private static final int SHORTEST_EPOCH = 4;
  private static final int LEAST_BATCH = 4;

  /** The curvature along the last epoch's path is above the least, so only this share is used. */
  private static final double CONVEXITY_SHARE = 0.5;

  /** μ does not bound the curvature along a free intercept, so only this share of it is assumed. */
  private static final double FREE_FLOOR = 1e-6;

  /** The condition number to assume until there is a path to measure. */
  private static final double FIRST_CONDITION = 1000;

  /** It is a setback if the trackers miss so many factors of e that were due, or grow this much. */
  private static final double PATIENCE = 6;

  private static final double RUNAWAY = 1e6;

  /** Each setback shortens the step, up to a limit, and doubles the least curvature of a row. */
  private static final double SLOWDOWN = 1.5;

  private static final double MOST_SLOWDOWN = 5;
  private static final double FIRST_FLOOR = 0.01;

  /** A rise of the objective divides the step by the first, and a fall gives back the second. */
  private static final double CARE = 2;

  private static final double HEART = 1.2;
  private static final double MOST_CAUTION = 1e12;

  /**
   * Once the objective has risen, the rows are known to meet kinks. Their curvature may then seem
   * to fall only so fast from epoch to epoch, and a bounce may take away only so much momentum.
   */
  private static final double FASTEST_FLATTENING = 2;

  private static final double FASTEST_STIFFENING = 1.3;

  private static final int ROW_SMOOTHNESS = 0;
  private static final int SMOOTHNESS = 1;
  private static final int SQUARED_SMOOTHNESS = 2;
  private static final int SECANT = 3;
  private static final int DISTANCE = 4;
  private static final int RESIDUAL = 5;
  private static final int REPORTED = 6;

  private final Resources resources;
  private final Rule.Parts parts;
  private final SnapshotOracle oracle;
  private final ImportanceSampler sampler;
  private final ProximalMap prox;
  private final TreeSum sums;
  private final double[][] reports;
  private final double[] totals = new double[REPORTED];
  private final TreeSum.Own addReport = this::addReport;
  private final MemorySegment path;
  private final @Nullable MemorySegment unscale;
  private final double mu;
  private final double penalty;
  private final double contraction;

  private double step;
  private double convexity;
  private double noiseShare;
  private double batch;
  private double leastResidual = Double.POSITIVE_INFINITY;
  private double overdue;
  private double slowdown = 1;
  private double floor;
  private double caution = 1;
  private boolean wary;
  private double lastSmoothness;
  private long plans;

  EpochPlanner(Rule.Parts parts, SnapshotOracle oracle, ProximalMap prox) {
    this.prox = prox;
    this.parts = parts;
    this.oracle = oracle;
    resources = parts.resources();
    sampler = oracle.sampler().orElseThrow();
    sums = new TreeSum(resources, parts.network().rounds(), REPORTED);
    reports = new double[resources.local()][REPORTED];
    path = resources.space().row(resources.features());
    FeatureScaling scaling = parts.sampling().scaling();
    unscale = scaling.row(resources.space(), resources.element(), true, resources.features());
    mu = parts.problem().mu();
    penalty = mu * scaling.largest(parts.proximal().free());
    contraction = parts.mixedSpectrum().rho();
  }

  /**
   * Tells of an agent's new snapshot, the one before, and its tracker. The one before may be
   * overwritten.
   */
  void report(int agent, MemorySegment snapshot, MemorySegment before, MemorySegment tracker) {
    VectorKernels ops = resources.ops();
    int n = resources.features();
    reports[agent][ROW_SMOOTHNESS] = sampler.total(agent);
    reports[agent][SMOOTHNESS] = sampler.smoothness(agent);
    reports[agent][SQUARED_SMOOTHNESS] = sampler.smoothness(agent) * sampler.smoothness(agent);
    ops.combine(path, 1, snapshot, -1, before, n);

    double penalised =
        parts.proximal().free().squaredLengthOfRest(ops, resources.element(), path, n);
    reports[agent][SECANT] = oracle.secant(agent) + mu / resources.agents() * penalised;
    if (unscale != null) {
      ops.multiply(before, path, unscale, 0, n);
    }
    reports[agent][DISTANCE] = ops.dot(path, unscale == null ? path : before, n);
    reports[agent][RESIDUAL] = residual(snapshot, tracker);
  }

  /** Under a proximal term the tracker does not vanish, but the move that it would cause does. */
  private double residual(MemorySegment point, MemorySegment tracker) {
    VectorKernels ops = resources.ops();
    int n = resources.features();
    if (parts.proximal().isNone() && parts.proximal().hosts() == null) {
      return ops.dot(tracker, tracker, n);
    }
    if (step == 0) {
      return Double.POSITIVE_INFINITY;
    }
    ops.combine(path, 1, point, -step, tracker, n);
    prox.apply(path, 0, n, step);
    ops.combine(path, 1 / step, point, -1 / step, path, n);
    return ops.dot(path, path, n);
  }

  private void addReport(int agent, double[] sum) {
    for (int index = 0; index < REPORTED; index++) {
      sum[index] += reports[agent][index];
    }
  }

  /** Once all agents have reported. Collective. */
  void plan() {
    System.arraycopy(sums.sum(REPORTED, addReport), 0, totals, 0, REPORTED);
    watchProgress();
    int agents = resources.agents();
    // What mixing leaves of a disagreement meets the most curved agent, not their mean.
    double unlike =
        2 * contraction / (1 - contraction) * agents * Math.sqrt(totals[SQUARED_SMOOTHNESS]);
    double smoothness = Math.max(Math.max(totals[SMOOTHNESS], unlike) + penalty, Double.MIN_NORMAL);
    double met =
        plans > 0 && totals[DISTANCE] > 0
            ? CONVEXITY_SHARE * agents * totals[SECANT] / totals[DISTANCE]
            : smoothness / FIRST_CONDITION;
    if (wary) {
      met = Math.min(met, FASTEST_STIFFENING * convexity * agents);
      smoothness = Math.max(smoothness, lastSmoothness / FASTEST_FLATTENING);
    }
    lastSmoothness = smoothness;
    double least =
        Math.max(parts.proximal().free().exist() ? FREE_FLOOR * mu : mu, Math.min(met, smoothness));
    double rows = parts.problem().rows();
    double drawn = batchOfAll(smoothness / least);
    boolean whole = drawn > rows / 2;
    double noise = whole ? 0 : totals[ROW_SMOOTHNESS] / drawn;
    step = agents / (smoothness + noise) / slowdown / caution;
    convexity = least / agents;
    noiseShare = noise / (smoothness + noise);
    batch = whole ? 0 : drawn / agents;
    oracle.plan(1 + Math.max(SHORTEST_EPOCH, (long) Math.ceil(rows / drawn)));
    for (int agent = 0; agent < resources.local(); agent++) {
      double share = totals[ROW_SMOOTHNESS] > 0 ? sampler.total(agent) / totals[ROW_SMOOTHNESS] : 0;
      oracle.plan(agent, whole ? Double.POSITIVE_INFINITY : drawn * share);
    }
    plans++;
  }

  /**
   * A digit takes about √κ + N/B iterations, each of which costs its mixing and 2B rows, snapshots
   * included. This B makes the product least.
   */
  private double batchOfAll(double condition) {
    if (parts.batchGiven()) {
      int given = parts.sampling().batch();
      return given == Sampling.ALL ? Double.POSITIVE_INFINITY : (double) given * resources.agents();
    }
    double best =
        Math.sqrt(parts.problem().rows() * parts.mixingInRows() / 2 / Math.sqrt(condition));
    return Math.max(best, (double) LEAST_BATCH * resources.agents());
  }

  /** The curvature met is no bound on that to come. Each setback moves toward the worst case. */
  private void watchProgress() {
    double residual = totals[RESIDUAL];
    // An epoch should shrink the error by e, or by less if it is short beside the momentum's
    // memory.
    overdue += Math.min(1, oracle.epochLength() * Math.sqrt(step * convexity));
    boolean failing = overdue > PATIENCE || residual > RUNAWAY * leastResidual;
    if (failing) {
      slowdown = Math.min(MOST_SLOWDOWN, SLOWDOWN * slowdown);
      floor = Math.clamp(2 * floor, FIRST_FLOOR, 1);
    }
    if (failing || residual < leastResidual) {
      leastResidual = residual;
      overdue = 0;
    }
    sampler.distrust(floor);
  }

  /** The problem has changed. */
  void forget() {
    leastResidual = Double.POSITIVE_INFINITY;
    overdue = 0;
    slowdown = 1;
    floor = 0;
    caution = 1;
    wary = false;
  }

  /** The objective has risen. */
  void takeCare() {
    wary = true;
    caution = Math.min(MOST_CAUTION, CARE * caution);
  }

  /** It has fallen, so trackers that have not shrunk are no setback. Near a kink they cannot. */
  void takeHeart() {
    caution = Math.max(1, caution / HEART);
    overdue = 0;
  }

  void persistCaution(Archive archive) {
    caution = archive.value(caution);
    wary = archive.value(wary);
    lastSmoothness = archive.value(lastSmoothness);
  }

  /** 1/L̂, shortened after setbacks and rises. L̂ is the smoothness of an agent's estimate. */
  double step() {
    return step;
  }

  /** Of one agent. */
  double convexity() {
    return convexity;
  }

  /** The share of L̂ that comes from sampling. */
  double noiseShare() {
    return noiseShare;
  }

  /** The mean rows that an agent draws, or 0 for all. */
  double batch() {
    return batch;
  }

  long rounds() {
    return plans * sums.rounds();
  }

  double numbersSent() {
    return (double) plans * sums.messages() * REPORTED;
  }

  void persist(Archive archive) {
    step = archive.value(step);
    convexity = archive.value(convexity);
    noiseShare = archive.value(noiseShare);
    batch = archive.value(batch);
    leastResidual = archive.value(leastResidual);
    overdue = archive.value(overdue);
    slowdown = archive.value(slowdown);
    floor = archive.value(floor);
    plans = archive.value(plans);
    sampler.distrust(floor);
  }
}
