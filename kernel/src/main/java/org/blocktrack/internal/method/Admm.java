package org.blocktrack.internal.method;

import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.LinkMessages;
import org.blocktrack.internal.engine.LinkRows;
import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.LocalSolveRule;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * Relaxed ADMM, with the penalty ρ as its damping and the relaxation r as its consensus step. x_i
 * minimises f_i(x) + ρ d_i|x|²/2 − x·Σ_j z_ij, for the degree d_i. Then i sends 2ρx_i − z_ij to
 * each neighbour j, which moves z_ji by the share r toward it. A lost message leaves z_ji as it
 * was. Nothing is tracked, so Y is G itself.
 */
public final class Admm extends SteppingMethod {
  private static final double RELAXATION = 0.9;

  /** Under a tiny μ it is the rows that curve the objective, by about this share of the most. */
  private static final double LEAST_CURVATURE = 1 / 300.0;

  public Admm() {
    super(
        "admm",
        Scope.of(NetworkKind.UNDIRECTED, Estimator.EXACT)
            .with(Feature.DAMPING, Feature.CONSENSUS_STEP, Feature.MESSAGE_LOSS)
            .without(
                Feature.STEPS,
                Feature.BATCHES,
                Feature.ASK_AND_TELL,
                Feature.SCALING,
                Feature.CHEBYSHEV));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new Splitting(parts);
  }

  /** Between the least and the most curvature, shared among an agent's links. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    double smoothness = problem.positiveSmoothness();
    double convexity = Math.max(problem.curvature().convexity(), LEAST_CURVATURE * smoothness);
    double degree =
        Math.max(
            1, (double) problem.network().rounds().getFirst().source().length / problem.agents());
    double gap = 1 - problem.network().spectrum().highest();
    return new DefaultSteps(1, 0, Math.sqrt(convexity * smoothness / gap) / (2 * degree));
  }

  @Override
  protected double defaultConsensusStep(Messaging messaging, Spectrum spectrum) {
    return RELAXATION;
  }

  @Override
  public void checkDamping(double damping) {
    Require.that(damping > 0, "ADMM's damping, which is its penalty, must be positive.");
  }

  @Override
  public Sending sending() {
    return Sending.NEVER;
  }

  @Override
  public double gradients(int agents) {
    return LocalSolveRule.GRADIENTS_A_SOLVE * agents;
  }

  private static final class Splitting extends LocalSolveRule {
    private final LinkRows z = LinkRows.zeros(resources, links(0));
    private final LinkMessages messages = new LinkMessages(resources, links(0));
    private final double penalty;
    private final double relaxation;

    Splitting(Parts parts) {
      super(parts);
      penalty = parts.damping();
      relaxation = parts.messaging().consensusStep();
    }

    @Override
    public void move(long k, double step) {
      for (int i = 0; i < resources.local(); i++) {
        minimiseAndWrite(i);
      }
      countRows(k, 1);
      messages.exchange(live);
      for (int i = 0; i < resources.local(); i++) {
        for (int link = z.firstLink(i); link < z.firstLink(i + 1); link++) {
          if (live.delivers(resources.first() + i, link)) {
            ops.track(z.row(link), 0, relaxation, messages.incoming(link), 0, z.row(link), 0, n);
          }
        }
      }
      drawAll(k + 1);
    }

    private void minimiseAndWrite(int i) {
      // Y turns into the local problem's gradient at the old x.
      for (int link = z.firstLink(i); link < z.firstLink(i + 1); link++) {
        ops.combineThree(y(i), 1, y(i), penalty, x(i), -1, z.row(link), 0, n);
      }
      solve(i, penalty * (z.firstLink(i + 1) - z.firstLink(i)));
      for (int link = z.firstLink(i); link < z.firstLink(i + 1); link++) {
        ops.combine(messages.outgoing(link), 2 * penalty, x(i), -1, z.row(link), n);
      }
    }

    @Override
    public void absorb(long k) {
      takeGradientsAsY();
    }

    @Override
    public void persist(Archive archive) {
      super.persist(archive);
      z.persist(archive);
    }
  }
}
