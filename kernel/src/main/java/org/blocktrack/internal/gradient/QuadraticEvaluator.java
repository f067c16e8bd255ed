package org.blocktrack.internal.gradient;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.Stride;

/** One pass over every Q_i, in double. */
public final class QuadraticEvaluator implements Evaluator {
  private final Resources resources;
  private final QuadraticModel model;
  private final double offset;
  private final RowGroup[] groups;

  /** The offset is this process's share of f(0). */
  public QuadraticEvaluator(Resources resources, QuadraticModel model, double offset) {
    this.resources = resources;
    this.model = model;
    this.offset = offset;
    groups = model.groups(Element.DOUBLE, resources.space());
  }

  @Override
  public double evaluate(MemorySegment x, MemorySegment gradient) {
    double value = 0;
    double lost = 0;
    int n = resources.features();
    for (int agent = 0; agent < groups.length; agent++) {
      RowGroup group = groups[agent];
      double scale = model.matrices().get(agent).scale();
      for (int position = 0; position < n; position += group.capacity) {
        int count = group.select(null, position, n);
        group.margins(x, count);
        double sum = 0;
        for (int r = 0, one = Stride.of(1); r < count; r += one) {
          int j = position + r;
          double product = scale * group.values[r];
          sum += Element.DOUBLE.get(x, j) * (product / 2 - group.labels[r]);
          Element.DOUBLE.set(
              gradient, j, Element.DOUBLE.get(gradient, j) + (product - group.labels[r]));
        }
        double next = value + sum;
        lost += Math.abs(value) > Math.abs(sum) ? value - next + sum : sum - next + value;
        value = next;
      }
    }
    double mu = model.mu() * resources.local() / resources.agents();
    double penalty = model.intercepts().penalise(mu, x, gradient, n);
    return offset + (value + lost) + penalty;
  }
}
