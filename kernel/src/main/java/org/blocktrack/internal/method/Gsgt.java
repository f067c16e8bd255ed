package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * GSGT. An agent i wakes and calls j with probability W_ij. Both average x and y and step along
 * their own old y; an agent that calls itself steps twice as far.
 */
public final class Gsgt extends SteppingMethod {
  public Gsgt() {
    super(
        "gsgt",
        Scope.of(NetworkKind.UNDIRECTED, Estimator.SAMPLED)
            .without(Feature.MPI, Feature.CHEBYSHEV));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new Gossip(parts);
  }

  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(SAFETY * 0.5, 2.0 / problem.agents());
  }

  @Override
  public int contactSize() {
    return 2;
  }

  private static final class Gossip extends Rule {
    private final Draws draws;

    Gossip(Parts parts) {
      super(parts);
      draws = parts.draws();
      eager().driftCorrection().slowToGossip();
    }

    @Override
    public void move(long k, double step) {
      int[] scripted = draws.contact(k);
      int i = scripted == null ? draws.gossip().nextInt(resources.agents()) : scripted[0];
      int called = scripted == null ? calledBy(i, links(k)) : scripted[1];
      int j = live.isUp(k, i, called) ? called : i;
      oracle.wakeOnly(i);
      oracle.wakeToo(j);
      oracle.draw(k + 1);
      if (i == j) {
        ops.combine(x(i), 1, x(i), -2 * step, y(i), n);
        return;
      }
      ops.combine(x(i), 0.5, x(i), 0.5, x(j), n);
      ops.combine(x(j), 1, x(i), -step, y(j), n);
      ops.combine(x(i), 1, x(i), -step, y(i), n);
      ops.combine(y(i), 0.5, y(i), 0.5, y(j), n);
      y(j).copyFrom(y(i));
      countNumbers(4.0 * n);
    }

    private int calledBy(int caller, Links links) {
      double chance = draws.gossip().nextDouble();
      for (int e = links.start()[caller]; e < links.start()[caller + 1]; e++) {
        chance -= links.pull()[e];
        if (chance < 0) {
          return links.source()[e];
        }
      }
      return caller;
    }
  }
}
