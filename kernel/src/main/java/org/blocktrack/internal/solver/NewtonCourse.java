package org.blocktrack.internal.solver;

import java.io.IOException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.newton.Certificate;
import org.blocktrack.internal.newton.Inference;
import org.blocktrack.internal.newton.NewtonSearch;
import org.blocktrack.internal.newton.Spent;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.store.CheckpointFile;
import org.jspecify.annotations.Nullable;

/** The course of Newton's method, whose agents all hold one point. It is checked at every step. */
final class NewtonCourse implements Course {
  private final Assembly parts;
  private final NewtonSearch search;
  private final Certificate certificate;
  private final AtomicLong completed = new AtomicLong();
  private final Gauge gauge = new Gauge(completed::get, this::measure);

  /** Agent 0's start is everyone's. */
  NewtonCourse(Assembly parts, @Nullable CheckpointFile saved, @Nullable Assembly before)
      throws IOException {
    this.parts = parts;
    Request request = parts.request();
    search = searchFor(request, parts.resources(), parts.problem());
    certificate = new Certificate(search);
    parts.resources().space().commit();
    if (saved != null) {
      saved.read(archive -> persist(archive, Map.of()));
      search.restore();
      return;
    }
    IntFunction<double[]> start = before == null ? request.start() : _ -> before.mean();
    if (start != null || request.proximal().excludesZero()) {
      parts.place(
          Objects.requireNonNullElse(start, _ -> new double[request.features()]),
          1,
          (row, _) -> search.read(row));
    }
    if (before != null) {
      succeed(before.course().completed(), before.course().spent());
    }
    search.start(before == null && parts.mayStartAtTheAnswer());
    if (!parts.mayStartAtTheAnswer()) {
      certificate.startAtBestIntercept();
    }
  }

  /** Collective. */
  static NewtonSearch searchFor(Request request, Resources resources, Problem problem) {
    LinearModel model =
        problem
            .linear()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "This needs the rows of a linear model, and the objective has none."));
    return new NewtonSearch(resources, request.network().rounds(), model, request.proximal());
  }

  /** Goes on counting where another course left off. */
  void succeed(long iterations, Spent spent) {
    completed.set(iterations);
    search.spent().add(spent);
  }

  /** Only the strengths of the request's penalties have changed. */
  void repenalise() {
    search.repenalise(parts.problem().mu(), parts.request().proximal());
    gauge.forget();
  }

  @Override
  public void refresh() {
    search.refresh();
    gauge.forget();
  }

  @Override
  public void perform() {
    search.refresh();
    search.step();
    completed.lazySet(completed() + 1);
  }

  @Override
  public long completed() {
    return completed.get();
  }

  @Override
  public void requireSound() {
    if (!search.isFinite()) {
      throw new ArithmeticException(overflow());
    }
  }

  private String overflow() {
    return "Stopped at iteration "
        + completed()
        + ". "
        + parts
            .resources()
            .exchange()
            .firstOfAny(parts.problem().fault())
            .orElse(
                "The objective or its derivatives overflow. Check the start, any offsets and the"
                    + " data's scale.");
  }

  @Override
  public boolean overflowedAlone() {
    return false;
  }

  @Override
  public Stopping stopping(@Nullable DoubleUnaryOperator tolerance) {
    search.refresh();
    return new Stopping() {
      @Override
      public long next() {
        return search.hasStalled() ? Long.MAX_VALUE : completed() + 1;
      }

      @Override
      public Optional<Ending> look(boolean last) {
        return Optional.ofNullable(tolerance)
            .filter(_ -> search.isFinite())
            .flatMap(wanted -> check(wanted, last))
            .or(NewtonCourse.this::failure);
      }
    };
  }

  private Optional<Ending> check(DoubleUnaryOperator tolerance, boolean last) {
    double wanted = tolerance.applyAsDouble(certificate.objective());
    if (!last && certificate.roughGap() > wanted) {
      return Optional.empty();
    }
    Measurement measured = gauge.check();
    return Ending.ifConverged(measured, wanted)
        .or(
            () ->
                Optional.of(Ending.stalled(completed(), Element.DOUBLE, measured.gapBound()))
                    .filter(_ -> search.hasStalled()));
  }

  private Optional<Ending> failure() {
    if (!search.isFinite()) {
      return Optional.of(new Ending(Ending.Reason.DIVERGED, overflow()));
    }
    return parts
        .problem()
        .linear()
        .filter(_ -> search.isUnbounded())
        .map(model -> Ending.noOptimum(completed(), model.loss()));
  }

  @Override
  public Gauge gauge() {
    return gauge;
  }

  private void measure(Measurement into) {
    search.refresh();
    Certificate.Standing now = certificate.standing();
    into.objective = now.objective();
    into.accuracy = now.accuracy();
    into.gradientNorm = now.gradientNorm();
    into.gapBound = now.gap();
    into.gapIsEstimated = now.estimated();
  }

  @Override
  public void mean(double[] into) {
    System.arraycopy(parts.layout().toHost(search.whole(false)), 0, into, 0, into.length);
  }

  @Override
  public double[] read(Held what, int agent) {
    return what == Held.POINT
        ? parts.mean()
        : Arrays.stream(parts.layout().toHost(search.whole(true)))
            .map(slope -> slope / parts.resources().agents())
            .toArray();
  }

  @Override
  public Spent spent() {
    return search.spent();
  }

  @Override
  public Inference inference() {
    return new Inference(search);
  }

  @Override
  public Map<String, String> beforeSaving() {
    requireSound();
    return Map.of();
  }

  @Override
  public void persist(Archive archive, Map<String, String> described) {
    completed.set(archive.value(completed()));
    search.persist(archive);
  }

  /** Every sum ends within its call. */
  @Override
  public void quiesce() {}
}
