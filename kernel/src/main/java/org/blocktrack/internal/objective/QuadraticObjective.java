package org.blocktrack.internal.objective;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.gradient.QuadraticModel;
import org.blocktrack.internal.matrix.Convexity;
import org.blocktrack.internal.matrix.SquareRows;
import org.blocktrack.internal.memory.Labels;
import org.blocktrack.internal.memory.Rows;
import org.jspecify.annotations.Nullable;

/**
 * A quadratic on the host's own matrices, which have been checked.
 *
 * @param noise gives, once for each agent's request, the call that writes its noise
 */
public record QuadraticObjective(
    QuadraticModel model, @Nullable Function<HostRequest, Runnable> noise)
    implements SmoothObjective {

  /** Refuses matrices that are not square, alike in size, symmetric and convex. */
  public static QuadraticObjective checked(List<Rows> matrices, double mu) {
    Require.that(!matrices.isEmpty(), "There is no Q_i. Give one for each agent.");
    int n = matrices.getFirst().features();
    for (int index = 0; index < matrices.size(); index++) {
      Rows q = matrices.get(index);
      String name = "Matrix " + index + " of the list";
      Require.that(
          q.count() == n && q.features() == n,
          "%s has %s rows and %s columns. Give every agent %s of both."
              .formatted(name, q.count(), q.features(), n));
      Require.that(!q.labels().hasOffsets(), name + " has offsets. Take them from c_i instead.");
      Convexity.require(new SquareRows(q), name);
    }
    List<Rows> live = matrices.stream().map(q -> q.with(Labels.live(q.labels().values()))).toList();
    return new QuadraticObjective(new QuadraticModel(live, mu, Intercepts.NONE), null);
  }

  @Override
  public int features() {
    return model.matrices().getFirst().features();
  }

  @Override
  public List<Rows> rows() {
    return model.matrices();
  }

  @Override
  public boolean canSample() {
    return noise != null;
  }

  @Override
  public QuadraticObjective withMu(double mu) {
    return new QuadraticObjective(
        new QuadraticModel(model.matrices(), mu, model.intercepts()), noise);
  }

  @Override
  public boolean sharesFeaturesWith(SmoothObjective other) {
    return other instanceof QuadraticObjective
        && rows().size() == other.rows().size()
        && IntStream.range(0, rows().size())
            .allMatch(agent -> rows().get(agent).sharesFeaturesWith(other.rows().get(agent)));
  }

  @Override
  public String kind() {
    return "quadratic with mu " + model.mu() + (noise == null ? "" : ", with noise");
  }

  @Override
  public Problem bind(Exchange exchange, int agents) {
    int local = exchange.localAgents(agents);
    boolean fits = model.matrices().size() == local;
    Require.that(
        exchange.all(fits),
        fits
            ? "Another rank does not have one matrix for each of its agents. Mend its list."
            : "There are %s matrices. Give %s, one for each agent here."
                .formatted(model.matrices().size(), local));
    return new QuadraticProblem(this, exchange, agents);
  }
}
