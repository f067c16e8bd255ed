package org.blocktrack.internal.objective;

import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import org.blocktrack.internal.engine.Points;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.State;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.QuadraticModel;
import org.blocktrack.internal.gradient.QuadraticRows;
import org.blocktrack.internal.gradient.Sampling;
import org.jspecify.annotations.Nullable;

/** An exact block of a quadratic's gradient, on top of any noise that the host writes first. */
final class QuadraticOracle extends HostOracle {
  private final QuadraticRows products;
  private final boolean noisy;
  private final IntUnaryOperator rowsOfAgent;

  /** The last argument says for how many rows an agent's gradient counts. */
  QuadraticOracle(
      Resources resources,
      Sampling sampling,
      Draws draws,
      State state,
      QuadraticModel model,
      @Nullable Function<HostRequest, Runnable> noise,
      IntUnaryOperator rowsOfAgent) {
    super(resources, sampling, draws, state, noise);
    products = new QuadraticRows(resources, model, sampling.scaling(), this, state);
    noisy = noise != null && sampling.batch() != Sampling.ALL;
    this.rowsOfAgent = rowsOfAgent;
  }

  @Override
  protected int drawSample(long iteration, int agent) {
    super.drawSample(iteration, agent);
    return rowsOfAgent.applyAsInt(agent);
  }

  @Override
  public void evaluate(Points points) {
    if (noisy) {
      super.evaluate(points);
    }
    products.add();
  }
}
