package org.blocktrack.internal.method;

import static org.blocktrack.internal.rule.Conditioning.SAFETY;

import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * G-Push-Pull. Agent i wakes, j pulls half of x_i, and l is pushed half of y_i. Each of the three
 * steps along its old y once for every role it has.
 */
public final class GPushPull extends SteppingMethod {
  private static final int NOBODY = -1;
  private static final double SHARE = 0.5;

  public GPushPull() {
    super(
        "g-push-pull",
        Scope.of(NetworkKind.DIRECTED, Estimator.EXACT).without(Feature.MPI, Feature.CHEBYSHEV));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new Gossip(parts);
  }

  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    return problem.steps(SAFETY * (0.25 * problem.spectrum().leastMass()), 2.0 / problem.agents());
  }

  @Override
  public int contactSize() {
    return 3;
  }

  private static final class Gossip extends Rule {
    private final Draws draws;
    private final int[][] pullers;
    private final int[][] pushedTo;

    Gossip(Parts parts) {
      super(parts);
      draws = parts.draws();
      pullers = Edges.listeners(links(0), links(0).pull());
      pushedTo = Edges.listeners(links(0), links(0).push());
      eager().driftCorrection().slowToGossip();
    }

    @Override
    public void move(long k, double step) {
      int[] scripted = draws.contact(k);
      int i = scripted == null ? draws.gossip().nextInt(resources.agents()) : scripted[0];
      int j = reached(k, i, scripted == null ? oneOf(pullers[i]) : scripted[1]);
      int l = reached(k, i, scripted == null ? oneOf(pushedTo[i]) : scripted[2]);
      oracle.wakeOnly(i);
      if (j != NOBODY) {
        ops.combine(x(j), 1 - SHARE, x(j), SHARE, x(i), n);
        stepAsListener(j, step);
      }
      ops.combine(x(i), 1, x(i), -step, y(i), n);
      if (l != NOBODY) {
        stepAsListener(l, step);
        ops.combine(y(l), 1, y(l), SHARE, y(i), n);
        ops.scale(y(i), 0, 1 - SHARE, y(i), 0, n);
      }
      oracle.draw(k + 1);
    }

    private void stepAsListener(int agent, double step) {
      oracle.wakeToo(agent);
      ops.combine(x(agent), 1, x(agent), -step, y(agent), n);
      countNumbers(n);
    }

    private int reached(long k, int caller, int called) {
      return called != NOBODY && live.isUp(k, caller, called) ? called : NOBODY;
    }

    private int oneOf(int[] agents) {
      return agents.length == 0 ? NOBODY : agents[draws.gossip().nextInt(agents.length)];
    }
  }
}
