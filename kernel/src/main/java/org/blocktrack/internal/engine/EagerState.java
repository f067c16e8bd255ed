package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.simd.Converter;
import org.blocktrack.internal.simd.Kernels;
import org.blocktrack.internal.simd.RowKernels;
import org.blocktrack.internal.simd.VectorKernels;
import org.jspecify.annotations.Nullable;

/** The eager engine: X and Y as they are, mixed in full every round. */
public final class EagerState implements State {
  private final Resources resources;
  private final VectorKernels ops;
  private final Blocks blocks;
  private final SharedRows x;
  private final SharedRows y;
  private final LiveLinks live;
  private final boolean onDemand;

  /** Whether uniform weights may be applied as a mean, with no rows exchanged. */
  private final boolean byMean;

  private final Chebyshev polynomial;

  /** Made at their first use, which never comes in a rule that mixes other matrices. */
  private final @Nullable Mixer[] mixers;

  private final DriftCorrection driftCorrection;
  private final List<Links> rounds;
  private @Nullable RowMixer byRows;
  private final Converter widen;
  private final VectorKernels doubles = Kernels.vectors(Element.DOUBLE);
  private @Nullable MemorySegment gaps;

  public EagerState(
      Resources resources, LiveLinks live, Blocks blocks, Chebyshev polynomial, Sending sending) {
    this.polynomial = polynomial;
    this.resources = resources;
    this.blocks = blocks;
    this.live = live;
    rounds = live.rounds();
    byMean = sending != Sending.IN_BLOCKS && !live.fail();
    onDemand =
        polynomial.isPlain() && (sending != Sending.AHEAD || live.fail() || rounds.size() > 1);
    ops = resources.ops();
    List<Links> exchanged =
        sending == Sending.NEVER
            ? List.of()
            : byMean
                ? rounds.stream()
                    .flatMap(links -> MatrixMixer.exchanged(links, polynomial).stream())
                    .toList()
                : rounds;
    x =
        new SharedRows(
            resources, resources.space().rows(resources.local(), resources.features()), exchanged);
    y =
        new SharedRows(
            resources, resources.space().rows(resources.local(), resources.features()), exchanged);
    if (onDemand) {
      x.sendOnDemand();
      y.sendOnDemand();
    }
    mixers = new Mixer[rounds.size()];
    driftCorrection = new DriftCorrection(resources, y);
    widen = Kernels.converter(Element.DOUBLE, resources.element());
  }

  public SharedRows x() {
    return x;
  }

  public SharedRows y() {
    return y;
  }

  public DriftCorrection driftCorrection() {
    return driftCorrection;
  }

  /** The mixer for this iteration's weights. */
  public Mixer mixer(long iteration) {
    int round = (int) (iteration % mixers.length);
    Mixer mixer = mixers[round];
    if (mixer == null) {
      mixer = mixerFor(rounds.get(round));
      mixers[round] = mixer;
    }
    return mixer;
  }

  private Mixer mixerFor(Links links) {
    if (!polynomial.isPlain()) {
      return new ChebyshevMixer(resources, links, polynomial, x, y);
    }
    return byMean ? Mixer.of(resources, links, x, y) : new NeighbourMixer(resources, links, x, y);
  }

  /**
   * Has every later {@link #mix} of X hand each agent to the sequel as soon as its x is ready, if
   * that pays. Returns whether it will.
   */
  public boolean followEachMove(ThreadTeam.Task sequel) {
    byRows =
        rounds.size() == 1 && !live.fail()
            ? RowMixer.of(resources, rounds.getFirst(), mixer(0), sequel).orElse(null)
            : null;
    return byRows != null;
  }

  /** Sends a new X on its way, while gradients are computed. */
  @Override
  public void mix(long iteration, MixingOrder pass, double step) {
    if (byRows != null && pass.mixesX) {
      byRows.mix(pass, step);
    } else {
      mixInPlace(iteration, pass, step);
    }
    if (pass.mixesX) {
      x.publish();
    }
  }

  /** Without sending the result on. */
  public void mixInPlace(long iteration, MixingOrder pass, double step) {
    Mixer mixer = mixer(iteration);
    double stepLeft = step;
    if (onDemand && mixer instanceof NeighbourMixer neighbours) {
      live.at(iteration);
      if (live.fail()) {
        neighbours.reweigh();
      }
      // The step is taken here, or Y would have to travel just for that.
      if (pass.stepsFirst && !pass.mixesY && resources.exchange().size() > 1) {
        step(step);
        stepLeft = 0;
      }
      if (pass.mixesX) {
        x.send(live);
      }
      if (pass.mixesY) {
        y.send(live);
      }
    }
    mixer.mix(pass, stepLeft);
  }

  /** X ← X − γY, with no message under way. */
  public void step(double step) {
    x.subtract(step, y);
  }

  @Override
  public void track(int agent, int block, MemorySegment fresh, MemorySegment stale, long staleAt) {
    ops.track(y.row(agent), blocks.from(block), 1, fresh, 0, stale, staleAt, blocks.length(block));
  }

  @Override
  public boolean tracksInParallel() {
    return true;
  }

  @Override
  public void settle(long iteration, StoredGradients stored) {
    driftCorrection.restoreIfDue(iteration, stored);
    y.publish();
  }

  @Override
  public MemorySegment row(int agent) {
    return x.row(agent);
  }

  @Override
  public void block(int agent, int block, double factor, MemorySegment out) {
    ops.scale(out, 0, factor, x.row(agent), blocks.from(block), blocks.length(block));
  }

  @Override
  public double coordinate(int agent, int index) {
    return resources.element().get(x.row(agent), index);
  }

  @Override
  public void margins(
      int agent, RowKernels kernels, Rows data, int[] rows, int count, double[] out) {
    kernels.margins(data, rows, count, x.row(agent), out);
  }

  @Override
  public void place(int agent, MemorySegment point) {
    x.row(agent).copyFrom(point);
  }

  @Override
  public void publish() {
    x.publish();
    y.publish();
  }

  @Override
  public void quiesce() {
    x.await();
    y.await();
  }

  @Override
  public MemorySegment point(int agent) {
    return x.row(agent);
  }

  @Override
  public MemorySegment tracker(int agent) {
    return y.row(agent);
  }

  @Override
  public void addMean(MemorySegment sums) {
    for (int agent = 0; agent < resources.local(); agent++) {
      widen.addConverted(sums, 0, 1.0 / resources.agents(), x.row(agent), 0, resources.features());
    }
  }

  @Override
  public double disagreement(MemorySegment mean) {
    int n = resources.features();
    if (gaps == null) {
      gaps = resources.space().doubles(n);
    }
    double sum = 0;
    for (int agent = 0; agent < resources.local(); agent++) {
      widen.addConverted(gaps.copyFrom(mean), 0, -1, x.row(agent), 0, n);
      sum += doubles.dot(gaps, gaps, n);
    }
    return sum;
  }

  @Override
  public double magnitude() {
    double largest = 0;
    for (int agent = 0; agent < resources.local(); agent++) {
      double tracker = ops.norm(y.row(agent), resources.features());
      largest =
          Math.max(
              largest,
              Double.isFinite(tracker) ? ops.norm(x.row(agent), resources.features()) : tracker);
    }
    return largest;
  }

  @Override
  public void persist(Archive archive) {
    x.persist(archive);
    y.persist(archive);
  }
}
