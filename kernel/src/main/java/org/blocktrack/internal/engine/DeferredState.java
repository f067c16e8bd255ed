package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Modes;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.RowKernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/**
 * The deferred engine, derived in docs/contributing/deferred-engine.md. It keeps X and Y in the
 * eigenbasis of a symmetric W, a row for each mode, and updates a block only when a gradient enters
 * or leaves it. After t idle iterations whose steps sum to S, mode r of a block is λ^t (x̂ − S ŷ)
 * and λ^t ŷ.
 */
public final class DeferredState implements State {
  /** The decomposition takes O(m³) time, and an iteration O(m²). */
  public static final int MOST_AGENTS = 512;

  private final Resources resources;
  private final VectorKernels ops;
  private final Element element;
  private final Blocks blocks;
  private final Layout layout;
  private final double[][] shapes;
  private final EigenvaluePowers powers;
  private final BlockClock clock;
  private final MemorySegment[] x;
  private final MemorySegment[] y;
  private final Converter widen;

  /** Whether some agent holds a gradient on the block. If none does, its mean tracker is 0. */
  private final boolean[] driven;

  private final int[] touched;
  private int touchedCount;
  private final @Nullable MemorySegment[] expanded;
  private @Nullable MemorySegment spare;

  public DeferredState(Resources resources, Links links, Blocks blocks, Layout layout) {
    this.layout = layout;
    this.resources = resources;
    this.blocks = blocks;
    ops = resources.ops();
    element = resources.element();
    Modes modes = Modes.of(links);
    shapes = modes.shapes();
    powers = new EigenvaluePowers(modes.eigenvalues(), element);
    clock = new BlockClock(blocks.count());
    x = resources.space().staggeredRows(resources.agents(), resources.features());
    y = resources.space().staggeredRows(resources.agents(), resources.features());
    widen = Kernels.converter(Element.DOUBLE, element);
    driven = new boolean[blocks.count()];
    touched = new int[2 * resources.agents()];
    expanded = new MemorySegment[resources.agents()];
  }

  @Override
  public void mix(long iteration, MixingOrder pass, double step) {
    clock.tick(step);
  }

  @Override
  public void track(int agent, int block, MemorySegment fresh, MemorySegment stale, long staleAt) {
    if (clock.age(block) > 0 || !isTouched(block)) {
      catchUp(block);
      touched[touchedCount++] = block;
    }
    for (int mode = 1; mode < y.length; mode++) {
      double share = shapes[mode][agent] / y.length;
      ops.track(y[mode], blocks.from(block), share, fresh, 0, stale, staleAt, blocks.length(block));
    }
  }

  private boolean isTouched(int block) {
    for (int t = 0; t < touchedCount; t++) {
      if (touched[t] == block) {
        return true;
      }
    }
    return false;
  }

  private void catchUp(int block) {
    int from = blocks.from(block);
    int length = blocks.length(block);
    long age = clock.age(block);
    double steps = clock.stepsSince(block);
    if (driven[block]) {
      ops.combine(x[0], from, 1, x[0], from, -steps, y[0], from, length);
    }
    for (int mode = 1; mode < x.length; mode++) {
      if (powers.alive(mode, age)) {
        double power = powers.of(mode, age);
        ops.decay(x[mode], y[mode], from, power, steps, length);
      } else {
        ops.clear(x[mode], from, length);
        ops.clear(y[mode], from, length);
      }
    }
    clock.mark(block);
  }

  @Override
  public boolean tracksInParallel() {
    return false;
  }

  /** The mean of Y is rebuilt from the gradients themselves, so the invariant cannot drift. */
  @Override
  public void settle(long iteration, StoredGradients stored) {
    for (; touchedCount > 0; touchedCount--) {
      int block = touched[touchedCount - 1];
      int from = blocks.from(block);
      ops.clear(y[0], from, blocks.length(block));
      driven[block] = false;
      for (int agent = 0; agent < y.length; agent++) {
        if (stored.from(agent) <= from && from < stored.to(agent)) {
          ops.combine(
              y[0],
              from,
              1,
              y[0],
              from,
              1.0 / y.length,
              stored.row(agent),
              from - stored.from(agent),
              blocks.length(block));
          driven[block] = true;
        }
      }
    }
  }

  @Override
  public MemorySegment row(int agent) {
    MemorySegment row = expanded[agent];
    if (row == null) {
      row = resources.space().row(resources.features());
      expanded[agent] = row;
    }
    return expand(agent, row);
  }

  @Override
  public MemorySegment point(int agent) {
    return expand(agent, spare());
  }

  private MemorySegment expand(int agent, MemorySegment row) {
    for (int block = 0; block < blocks.count(); block++) {
      expand(agent, block, 1, row, blocks.from(block));
    }
    return row;
  }

  @Override
  public void block(int agent, int block, double factor, MemorySegment out) {
    expand(agent, block, factor, out, 0);
  }

  private void expand(int agent, int block, double factor, MemorySegment out, int at) {
    int from = blocks.from(block);
    int length = blocks.length(block);
    long age = clock.age(block);
    double steps = clock.stepsSince(block);
    ops.combine(out, at, factor, x[0], from, -steps * factor, y[0], from, length);
    for (int mode = 1; powers.alive(mode, age); mode++) {
      double weight = factor * shapes[mode][agent] * powers.of(mode, age);
      ops.combine(out, at, 1, out, at, weight, x[mode], from, length);
      ops.combine(out, at, 1, out, at, -steps * weight, y[mode], from, length);
    }
  }

  @Override
  public double coordinate(int agent, int index) {
    int block = blocks.containing(index);
    return element.get(x[0], index) + (hasPending(block) ? pending(agent, block, index) : 0);
  }

  /** On a block that is long idle, every agent is at the stored mean. */
  private boolean hasPending(int block) {
    return driven[block] || powers.alive(1, clock.age(block));
  }

  /** x_i[index] less the stored mean. */
  private double pending(int agent, int block, int index) {
    long age = clock.age(block);
    double steps = clock.stepsSince(block);
    double sum = driven[block] ? -steps * element.get(y[0], index) : 0;
    for (int mode = 1; powers.alive(mode, age); mode += Stride.of(1)) {
      double value = element.get(x[mode], index) - steps * element.get(y[mode], index);
      sum += shapes[mode][agent] * powers.of(mode, age) * value;
    }
    return sum;
  }

  @Override
  public void margins(
      int agent, RowKernels kernels, Rows data, int[] rows, int count, double[] out) {
    if (!data.sparse()) {
      kernels.margins(data, rows, count, row(agent), out);
      return;
    }
    // The mean goes first and without branches, so that its cache misses overlap.
    kernels.margins(data, rows, count, x[0], out);
    for (int c = 0; c < layout.classes(); c++) {
      for (int r = 0; r < count; r++) {
        out[c * RowKernels.padded(count) + r] += pendingMargin(agent, data, rows[r], c);
      }
    }
  }

  /** What the stored mean lacks of a row's margin, for one class. */
  private double pendingMargin(int agent, Rows data, int row, int ofClass) {
    double sum = 0;
    for (long entry = data.start(row), end = data.start(row + 1), one = Stride.of(1);
        entry < end;
        entry += one) {
      int index = layout.place(ofClass, data.column(entry));
      int block = blocks.containing(index);
      if (hasPending(block)) {
        sum += data.value(entry) * pending(agent, block, index);
      }
    }
    return sum;
  }

  @Override
  public void place(int agent, MemorySegment point) {
    for (int mode = 0; mode < x.length; mode++) {
      ops.combine(x[mode], 1, x[mode], shapes[mode][agent] / x.length, point, resources.features());
    }
  }

  @Override
  public void publish() {}

  @Override
  public void quiesce() {}

  private MemorySegment spare() {
    if (spare == null) {
      spare = resources.space().row(resources.features());
    }
    return spare;
  }

  @Override
  public MemorySegment tracker(int agent) {
    MemorySegment out = spare().copyFrom(y[0]);
    for (int block = 0; block < blocks.count(); block++) {
      int from = blocks.from(block);
      for (int mode = 1; powers.alive(mode, clock.age(block)); mode++) {
        double weight = shapes[mode][agent] * powers.of(mode, clock.age(block));
        ops.combine(out, from, 1, out, from, weight, y[mode], from, blocks.length(block));
      }
    }
    return out;
  }

  @Override
  public void addMean(MemorySegment doubles) {
    widen.addConverted(doubles, 0, 1, x[0], 0, resources.features());
    for (int block = 0; block < blocks.count(); block++) {
      if (driven[block]) {
        int from = blocks.from(block);
        widen.addConverted(
            doubles, from, -clock.stepsSince(block), y[0], from, blocks.length(block));
      }
    }
  }

  @Override
  public double disagreement(MemorySegment mean) {
    double sum = 0;
    MemorySegment values = spare();
    for (int block = 0; block < blocks.count(); block++) {
      int from = blocks.from(block);
      for (int mode = 1; powers.alive(mode, clock.age(block)); mode++) {
        double power = powers.of(mode, clock.age(block));
        ops.combine(
            values,
            0,
            power,
            x[mode],
            from,
            -power * clock.stepsSince(block),
            y[mode],
            from,
            blocks.length(block));
        sum += ops.dot(values, values, blocks.length(block));
      }
    }
    return sum * x.length;
  }

  @Override
  public double magnitude() {
    double tracker = ops.norm(y[0], resources.features());
    return Double.isFinite(tracker)
        ? ops.norm(x[0], resources.features()) + Math.sqrt(disagreement(x[0]))
        : tracker;
  }

  @Override
  public void persist(Archive archive) {
    for (double[] shape : shapes) {
      archive.segment(MemorySegment.ofArray(shape));
    }
    archive.rows(x);
    archive.rows(y);
    clock.persist(archive);
    archive.flags(driven);
  }
}
