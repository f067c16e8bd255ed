package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.matrix.Band;
import org.blocktrack.internal.matrix.Gram;
import org.blocktrack.internal.matrix.PickedColumns;
import org.blocktrack.internal.matrix.SquareRows;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.memory.Workspace;
import org.jspecify.annotations.Nullable;

/** Forms Q_i = Σ w uuᵀ/N and c_i = Σ w v u/N, which turn the squared loss into a quadratic. */
public final class NormalEquations {
  private final LinearModel model;
  private final int n;
  private final Gram gram;
  private final Band sum;

  private NormalEquations(LinearModel model, double entries, Element precision, Workspace scratch) {
    this.model = model;
    n = model.data().features();

    gram = new Gram(model.data(), n, precision, scratch);
    gram.pick(PickedColumns.all(n), entries);
    sum = Band.of(n, n, scratch);
  }

  /** The most memory that it takes, with each agent on a thread of its own. */
  public static double bytes(int features, int agents, int threads, Element precision) {
    return (double) features
        * features
        * (agents * precision.bytes()
            + Math.min(agents, threads) * (4.0 + precision.bytes() / 2.0));
  }

  /** In the solver's precision and memory. Empty if any rank's numbers overflow. Collective. */
  public static Optional<QuadraticModel> of(LinearModel model, Resources resources) {
    int n = resources.features();
    Element precision = resources.element();
    MemorySegment[] matrices =
        resources.setUp().once(Matrices.class, () -> matrices(model, resources)).ofAgents;
    MemorySegment[] vectors = resources.space().rows(resources.local(), n, Element.DOUBLE);
    RowGroup[] groups = RowGroup.forTeam(resources, model, Element.DOUBLE, n);
    resources
        .team()
        .run(
            (agent, member) -> addTargets(model, agent, groups[member], vectors[agent]),
            resources.local(),
            model.nanos(model.data().count()));
    List<Rows> rows =
        IntStream.range(0, matrices.length)
            .mapToObj(
                agent -> Rows.dense(matrices[agent], precision, n, new Labels(vectors[agent])))
            .toList();
    // No entry is larger than both of its diagonal ones.
    boolean finite =
        rows.stream()
            .flatMapToDouble(q -> Arrays.stream(new SquareRows(q).diagonal()))
            .allMatch(Double::isFinite);
    return resources.exchange().any(!finite)
        ? Optional.empty()
        : Optional.of(new QuadraticModel(rows, model.mu(), model.intercepts()));
  }

  private record Matrices(MemorySegment[] ofAgents) {}

  private static Matrices matrices(LinearModel model, Resources resources) {
    int n = resources.features();
    Element precision = resources.element();
    MemorySegment[] matrices =
        resources.setUp().space().rows(resources.local(), (long) n * n, precision);
    resources.setUp().space().commit();
    double entries = resources.exchange().sum((double) model.data().entries()) / model.totalRows();
    try (Workspace scratch = new Workspace(precision)) {
      @Nullable NormalEquations[] workers = new NormalEquations[resources.team().size()];
      resources
          .team()
          .run(
              (agent, member) -> {
                NormalEquations worker = workers[member];
                if (worker == null) {
                  worker = new NormalEquations(model, entries, precision, scratch);
                  workers[member] = worker;
                }
                worker.addRows(agent);
                worker.mirror(precision, matrices[agent]);
              },
              resources.local(),
              model.data().count() * Gram.rowNanos(entries, n, precision));
    }
    return new Matrices(matrices);
  }

  private static void addTargets(LinearModel model, int agent, RowGroup group, MemorySegment c) {
    Shards shards = model.shards();
    int end = shards.start()[agent + 1];
    for (int position = shards.start()[agent]; position < end; position += group.capacity) {
      int count = group.select(shards.order(), position, end);
      for (int r = 0; r < count; r++) {
        double target = group.labels[r] - model.data().labels().offset(group.rows[r]);
        group.values[r] =
            model.weights().times(group.rows[r], target) * model.data().scale() / model.totalRows();
      }
      group.accumulate(count, 0, model.data().features(), c);
    }
  }

  private void addRows(int agent) {
    double scale = model.data().scale();
    sum.values().fill((byte) 0);
    for (int position = 0; position < model.shards().size(agent); position++) {
      int row = model.shards().row(agent, position);
      gram.add(row, model.weights().at(row) * scale * scale / model.totalRows(), sum);
    }
    gram.finish(sum);
  }

  private void mirror(Element precision, MemorySegment matrix) {
    for (int row = 0, one = Stride.of(1); row < n; row += one) {
      for (int column = row; column < n; column += one) {
        double entry = sum.get(row, column);
        precision.set(matrix, (long) row * n + column, entry);
        precision.set(matrix, (long) column * n + row, entry);
      }
    }
  }
}
