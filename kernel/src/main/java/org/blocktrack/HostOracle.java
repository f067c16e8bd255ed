package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Oracle;
import org.jspecify.annotations.Nullable;

/** Takes gradients from the host: by its callback, or by handing it the open requests. */
final class HostOracle extends Oracle {
  private final @Nullable BlockGradient callback;
  private final int batch;
  private final GradientRequest[] requests;
  private final ThreadTeam.Task task = this::compute;
  private final List<GradientRequest> open =
      new AbstractList<>() {
        @Override
        public GradientRequest get(int index) {
          return requests[awake(Objects.checkIndex(index, size()))];
        }

        @Override
        public int size() {
          return awakeCount();
        }
      };

  HostOracle(
      Resources resources,
      Blocks blocks,
      Draws draws,
      Points points,
      @Nullable BlockGradient callback,
      int batch) {
    super(resources, blocks, draws);
    this.callback = callback;
    this.batch = batch;
    MemorySegment[] copies = resources.space().rows(resources.local(), blocks.longest());
    requests = new GradientRequest[resources.local()];
    Arrays.setAll(
        requests,
        agent ->
            new GradientRequest(
                this, resources, points, agent, copies[agent], draws.stream(agent)::nextLong));
  }

  int batch() {
    return batch;
  }

  @Override
  protected int drawSample(long iteration, int agent) {
    requests[agent].open(blocks.from(block(agent)), blocks.length(block(agent)));
    return Math.max(1, batch);
  }

  @Override
  public void evaluate(Points points) {
    // The callback's cost is unknown, so a host that asked for threads gets them.
    resources.team().run(task, awakeCount(), Double.POSITIVE_INFINITY);
  }

  private void compute(int index, int member) {
    Objects.requireNonNull(callback).compute(requests[awake(index)]);
    inspect(index);
  }

  List<GradientRequest> openRequests() {
    return open;
  }

  /** Flags an answer that is not finite. */
  void inspect(int index) {
    int agent = awake(index);
    if (!Double.isFinite(resources.ops().norm(fresh(agent), blocks.length(block(agent))))) {
      reportOverflow();
    }
  }
}
