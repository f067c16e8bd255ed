package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * What default steps need to know of the local objectives.
 *
 * @param convexity the strong convexity of each f_i
 * @param smoothness the largest smoothness of any f_i
 * @param ofOneRow the largest smoothness of an estimate from a single row
 */
public record Curvature(double convexity, double smoothness, double ofOneRow) {
  private static final int LEAST_ROUNDS = 3;
  private static final int MOST_ROUNDS = 30;
  private static final double SETTLED = 1.02;

  /** Power iteration approaches from below. */
  private static final double MARGIN = 1.1;

  /** By power iteration on each agent's rows. Collective. */
  public static Curvature of(Resources resources, LinearModel model) {
    double[] spectral = new double[resources.local()];
    double[] single = new double[resources.local()];
    try (Workspace scratch = new Workspace(Element.DOUBLE)) {
      RowGroup[] groups =
          RowGroup.forTeam(resources, model.data(), Element.DOUBLE, resources.features());
      MemorySegment[] vectors = scratch.rows(2 * groups.length, resources.features());
      resources
          .team()
          .run(
              (agent, member) -> {
                Shard shard =
                    new Shard(
                        model, agent, groups[member], vectors[2 * member], vectors[2 * member + 1]);
                double longestRow = shard.longestRowSquared();
                single[agent] = longestRow * model.shards().size(agent);
                spectral[agent] =
                    Math.max(longestRow, MARGIN * shard.topEigenvalue(resources.first() + agent));
              },
              resources.local(),
              Costs.rows(model.data(), model.data().count()));
    }
    double scale = model.data().scale();
    double factor = model.loss().curvature() * scale * scale / model.totalRows();
    double convexity = model.mu() / resources.agents();
    return new Curvature(
        convexity,
        convexity + factor * resources.exchange().max(Arrays.stream(spectral).max().orElseThrow()),
        factor * resources.exchange().max(Arrays.stream(single).max().orElseThrow()));
  }

  private record Shard(
      LinearModel model, int agent, RowGroup group, MemorySegment vector, MemorySegment image) {
    private static final VectorKernels OPS = Kernels.vectors(Element.DOUBLE);

    double longestRowSquared() {
      Rows data = model.data();
      double longest = 0;
      for (int position = 0; position < model.shards().size(agent); position++) {
        longest = Math.max(longest, squaredNorm(data, model.shards().row(agent, position)));
      }
      return longest;
    }

    private double squaredNorm(Rows data, int row) {
      if (data.sparse()) {
        double sum = 0;
        for (long entry = data.start(row); entry < data.start(row + 1); entry++) {
          sum += data.value(entry) * data.value(entry);
        }
        return sum;
      }
      OPS.clear(vector, 0, data.features());
      group.select(null, row, row + 1);
      group.values[0] = 1;
      group.accumulate(1, 0, data.features(), vector);
      group.margins(vector, 1);
      return group.values[0];
    }

    /** Of UᵀU. The start is a positive mix of the rows, which leans toward the top direction. */
    double topEigenvalue(long seed) {
      int n = model.data().features();
      SplitMix64 random = new SplitMix64(seed);
      double estimate = 0;
      for (int round = 0; round <= MOST_ROUNDS; round++) {
        multiply(round == 0 ? random : null);
        double norm = OPS.norm(image, n);
        if (norm == 0 || (round >= LEAST_ROUNDS && norm < SETTLED * estimate)) {
          return norm;
        }
        estimate = norm;
        OPS.scale(vector, 0, 1 / norm, image, 0, n);
      }
      return estimate;
    }

    private void multiply(@Nullable SplitMix64 randomMargins) {
      int n = model.data().features();
      OPS.clear(image, 0, n);
      int end = model.shards().start()[agent + 1];
      for (int position = model.shards().start()[agent];
          position < end;
          position += group.capacity) {
        int count = group.select(model.shards().order(), position, end);
        if (randomMargins == null) {
          group.margins(vector, count);
        }
        for (int r = 0; randomMargins != null && r < count; r++) {
          group.values[r] = randomMargins.nextDouble();
        }
        group.accumulate(count, 0, n, image);
      }
    }
  }
}
