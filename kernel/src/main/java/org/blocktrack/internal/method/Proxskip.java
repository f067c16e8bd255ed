package org.blocktrack.internal.method;

import org.blocktrack.internal.graph.Spectrum;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.DiffusionRule;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.rule.Rule;

/**
 * ProxSkip: V = X − γY, where Y is G plus a correction. On a coin that all agents share, X′ = W̃V
 * and Y′ = Y + c(V − X′)/γ + D, with the consensus step c. Otherwise X′ = V, Y′ = Y + D, and
 * nothing is sent.
 */
public final class Proxskip extends ExactDiffusion {
  /** Where the strong convexity is unknown. */
  private static final double USUAL_LOCAL_STEPS = 10;

  public Proxskip() {
    super("proxskip", Feature.LOCAL_STEPS, Feature.CONSENSUS_STEP);
  }

  @Override
  public DiffusionRule rule(Rule.Parts parts) {
    return new Diffusion(parts, parts.messaging().consensusStep()) {
      private long exchanges;

      @Override
      public void move(long k, double step) {
        if (parts.draws().communicates(k, 1 / parts.messaging().localSteps())) {
          exchanges++;
          super.move(k, step);
        } else {
          drawAll(k + 1);
          eager().step(step);
        }
      }

      @Override
      public long rounds(long iterations) {
        return super.rounds(exchanges);
      }

      @Override
      public void persist(Archive archive) {
        super.persist(archive);
        exchanges = archive.value(exchanges);
      }
    };
  }

  /** The most at which the agents agree as fast as their mean converges. */
  @Override
  public double defaultLocalSteps(double shrinkage, Spectrum spectrum) {
    return shrinkage > 0
        ? Math.max(1, Math.sqrt((1 - spectrum.highest()) / 2 / shrinkage))
        : USUAL_LOCAL_STEPS;
  }

  @Override
  protected double defaultConsensusStep(Messaging messaging, Spectrum spectrum) {
    return 1 / messaging.localSteps();
  }
}
