package org.blocktrack.internal.objective;

import java.lang.foreign.MemorySegment;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Oracle;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.memory.Stride;
import org.jspecify.annotations.Nullable;

/** Takes gradients from the host: by its callback, or by leaving requests open for it. */
public sealed class HostOracle extends Oracle permits QuadraticOracle {
  private final int batch;
  private final List<HostRequest> requests;
  private final List<Runnable> answers;
  private final ThreadTeam.Task task = this::compute;
  private @Nullable BadAnswer badAnswer;

  HostOracle(
      Resources resources,
      Sampling sampling,
      Draws draws,
      Points points,
      @Nullable Function<HostRequest, Runnable> callback) {
    super(resources, sampling.blocks(), draws, resources.local());
    batch = sampling.batch();
    MemorySegment[] copies = resources.space().rows(resources.local(), blocks.longest());
    requests =
        IntStream.range(0, resources.local())
            .mapToObj(
                agent ->
                    new HostRequest(
                        this,
                        resources,
                        points,
                        agent,
                        copies[agent],
                        draws.stream(agent)::nextLong))
            .toList();
    answers = callback == null ? List.of() : requests.stream().map(callback).toList();
  }

  int batch() {
    return batch;
  }

  /** One for each local agent; those of the agents that are awake are open. */
  public List<HostRequest> requests() {
    return requests;
  }

  @Override
  protected int drawSample(long iteration, int agent) {
    requests.get(agent).open(blocks.from(block(agent)), blocks.length(block(agent)));
    return Math.max(1, batch);
  }

  @Override
  public long nextExact(long iteration) {
    return batch == Sampling.ALL && blocks.count() == 1 ? iteration : Long.MAX_VALUE;
  }

  @Override
  public void evaluate(Points points) {
    // The callback's cost is unknown, so a host that asked for threads gets them.
    resources.team().run(task, awakeCount(), Double.POSITIVE_INFINITY);
    traceOverflow();
  }

  private void compute(int index, int member) {
    answers.get(awake(index)).run();
    inspect(index);
  }

  /** Flags any answer of the host's own loop that is not finite. */
  public void inspectAll() {
    for (int index = 0; index < awakeCount(); index++) {
      inspect(index);
    }
    traceOverflow();
  }

  /** At once, since the next mixing would spread it over the points. */
  private void traceOverflow() {
    for (int index = 0; overflowed() && badAnswer == null && index < awakeCount(); index++) {
      HostRequest request = requests.get(awake(index));
      for (int j = request.from(); badAnswer == null && j < request.to(); j += Stride.of(1)) {
        double value = resources.element().get(request.gradient(), j - request.from());
        if (!Double.isFinite(value)) {
          double pointNorm = resources.ops().norm(request.point(), resources.features());
          badAnswer = new BadAnswer(request.agent(), j, value, pointNorm);
        }
      }
    }
  }

  @Override
  public Optional<BadAnswer> badAnswer() {
    return Optional.ofNullable(badAnswer);
  }

  private void inspect(int index) {
    int agent = awake(index);
    if (!Double.isFinite(resources.ops().norm(fresh(agent), blocks.length(block(agent))))) {
      reportOverflow();
    }
  }
}
