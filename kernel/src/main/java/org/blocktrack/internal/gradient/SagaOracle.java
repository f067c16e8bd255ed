package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import java.util.function.Supplier;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/**
 * The SAGA estimate: the batch's slopes less their remembered values, plus the mean of all that is
 * remembered. A row's gradient is a multiple of the row, so the table holds one scalar a margin.
 */
public final class SagaOracle extends LinearOracle {
  public static final Estimator ESTIMATOR =
      new Estimator() {
        @Override
        public boolean remembersRows() {
          return true;
        }

        @Override
        public double samplingFactor() {
          return 2;
        }

        @Override
        public Oracle oracle(
            Resources resources,
            Sampling sampling,
            Draws draws,
            LinearModel model,
            Supplier<LinearCurvature> curvature,
            boolean split) {
          return new SagaOracle(resources, sampling, draws, model);
        }
      };

  /** The running mean gathers rounding error, so it is summed anew after this many epochs. */
  private static final int EPOCHS_A_REFRESH = 64;

  private final MemorySegment table;
  private final MemorySegment[] means;
  private final double[][] slopes;
  private final long refreshPeriod;
  private long iteration;

  /** The iteration whose draw fills the table. */
  private long filledAt;

  private SagaOracle(Resources resources, Sampling sampling, Draws draws, LinearModel model) {
    super(resources, sampling, draws, model, false);
    int batch = sampling.batch();
    table = resources.space().doubles((long) model.data().count() * model.loss().margins());
    means = resources.space().rows(resources.local(), resources.features());
    slopes = new double[resources.local()][batch * model.loss().margins()];
    refreshPeriod =
        EPOCHS_A_REFRESH * (long) Math.ceil(model.totalRows() / resources.agents() / batch + 1);
  }

  @Override
  protected int drawSample(long iteration, int agent) {
    this.iteration = iteration;
    if (iteration > filledAt) {
      return super.drawSample(iteration, agent);
    }
    batches[agent] = null;
    return model.shards().size(agent);
  }

  @Override
  public void forget(long k) {
    filledAt = k;
    for (MemorySegment mean : means) {
      ops.clear(mean, 0, resources.features());
    }
  }

  @Override
  protected void begin(Points at, int agent, MemorySegment out) {
    begin(at, agent, means[agent], out);
  }

  @Override
  protected void addRows(Points at, int agent, int part, RowGroup group, MemorySegment out) {
    super.addRows(at, agent, part, group, out);
    int[] batch = batches[agent];
    if (batch != null) {
      remember(agent, batch, group);
    }
    if (iteration == filledAt || iteration % refreshPeriod == 0) {
      sumTable(agent, group);
    }
  }

  @Override
  protected void adjust(RowGroup group, int count, int agent, int position, double weight) {
    for (int c = 0; c < group.margins; c++) {
      for (int r = 0; r < count; r += Stride.of(1)) {
        int at = RowGroup.at(r, c, count);
        double slope = group.values[at] / weight;
        if (iteration == filledAt) {
          Element.DOUBLE.set(table, group.inTable(r, c), slope);
        } else {
          slopes[agent][(position + r) * group.margins + c] = slope;
          group.values[at] = weight * (slope - Element.DOUBLE.get(table, group.inTable(r, c)));
        }
      }
    }
  }

  /** Only after the estimate, which must see the old table also for a row that is drawn twice. */
  private void remember(int agent, int[] batch, RowGroup group) {
    for (int position = 0; position < batch.length; position += group.capacity) {
      int count = group.select(batch, position, batch.length);
      for (int c = 0; c < group.margins; c++) {
        for (int r = 0; r < count; r += Stride.of(1)) {
          double slope = slopes[agent][(position + r) * group.margins + c];
          group.values[RowGroup.at(r, c, count)] =
              (slope - Element.DOUBLE.get(table, group.inTable(r, c))) * rowWeight();
          Element.DOUBLE.set(table, group.inTable(r, c), slope);
        }
      }
      group.accumulate(count, 0, resources.features(), means[agent]);
    }
  }

  private void sumTable(int agent, RowGroup group) {
    ops.clear(means[agent], 0, resources.features());
    int end = model.shards().start()[agent + 1];
    for (int position = model.shards().start()[agent]; position < end; position += group.capacity) {
      int count = group.select(model.shards().order(), position, end);
      for (int c = 0; c < group.margins; c++) {
        for (int r = 0; r < count; r += Stride.of(1)) {
          group.values[RowGroup.at(r, c, count)] =
              Element.DOUBLE.get(table, group.inTable(r, c)) * rowWeight();
        }
      }
      group.accumulate(count, 0, resources.features(), means[agent]);
    }
  }

  private double rowWeight() {
    return model.data().scale() / model.totalRows();
  }

  @Override
  public void persist(Archive archive) {
    super.persist(archive);
    archive.segment(table);
    archive.rows(means);
  }
}
