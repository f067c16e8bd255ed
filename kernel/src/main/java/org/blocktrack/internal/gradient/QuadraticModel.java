package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.matrix.SquareRows;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;

/**
 * f_i(x) = ½xᵀQ_i x − c_iᵀx + (μ/2m)|x|².
 *
 * @param matrices for each local agent, the rows of Q_i with c_i as their labels
 */
public record QuadraticModel(List<Rows> matrices, double mu, Intercepts intercepts) {
  public List<SquareRows> squares() {
    return matrices.stream().map(SquareRows::new).toList();
  }

  /** One for each local agent. */
  RowGroup[] groups(Element precision, Workspace space) {
    return matrices.stream()
        .map(q -> new RowGroup(q, Layout.ofOneVector(q.features()), precision, 1, space))
        .toArray(RowGroup[]::new);
  }

  /** The rough time of all local agents' whole gradients. */
  public double nanos() {
    long bytes = matrices.stream().mapToLong(q -> q.values().byteSize()).sum();
    return matrices.stream()
        .mapToDouble(
            q ->
                Costs.rows(
                    q.count(),
                    (double) q.entries() / q.count(),
                    q.sparse(),
                    q.element(),
                    (double) bytes))
        .sum();
  }

  /** After scaling. Collective. */
  public Curvature curvature(Resources resources, Sampling sampling, double convexity) {
    Tops tops = resources.setUp().once(Tops.class, () -> tops(resources, sampling));
    double penalty = mu / resources.agents() * sampling.scaling().largest(intercepts);
    return Curvature.stated(
        convexity / resources.agents(),
        penalty + Math.max(tops.whole, tops.block),
        penalty + tops.block);
  }

  /** The largest eigenvalue of any Q_i, and of any of its blocks. */
  private record Tops(double whole, double block) {}

  private Tops tops(Resources resources, Sampling sampling) {
    int n = resources.features();
    double[] whole = new double[matrices.size()];
    double[] inBlocks = new double[matrices.size()];
    try (Workspace shared = new Workspace(Element.DOUBLE)) {
      MemorySegment factors = sampling.scaling().row(shared, Element.DOUBLE, false, n);
      resources
          .team()
          .run(
              (agent, _) -> {
                Rows q = matrices.get(agent);
                long seed = resources.first() + (long) agent;
                try (Workspace scratch = new Workspace(Element.DOUBLE)) {
                  PowerIteration power = new PowerIteration(q, factors, scratch);
                  whole[agent] = power.ofSymmetric(Blocks.even(n, 1), seed);
                  inBlocks[agent] =
                      sampling.blocks().count() == 1
                          ? whole[agent]
                          : power.ofSymmetric(sampling.blocks(), seed);
                }
              },
              matrices.size(),
              nanos());
    }
    return new Tops(
        resources.exchange().max(Arrays.stream(whole).max().orElseThrow()),
        resources.exchange().max(Arrays.stream(inBlocks).max().orElseThrow()));
  }
}
