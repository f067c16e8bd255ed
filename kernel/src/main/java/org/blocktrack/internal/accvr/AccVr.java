package org.blocktrack.internal.accvr;

import java.lang.foreign.MemorySegment;
import java.util.Optional;
import org.blocktrack.internal.engine.Costs;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.DiffusingMethod;
import org.blocktrack.internal.rule.DiffusionRule;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;

/**
 * Accelerated, variance-reduced tracking: Katyusha's momentum for the agents' mean, and exact
 * diffusion for their agreement. G is the SVRG estimate at X, S its snapshot, and M a Chebyshev
 * polynomial in W. Only V is sent.
 *
 * <pre>
 * V  = (Z + βX − ηY) / (1 + β)           η = γ/θ₁, β = ημ
 * Z′ = prox(MV)
 * X′ = θ₁Z′ + θ₂S + (1 − θ₁ − θ₂)(X + θ₁(Z′ − Z))
 * Y′ = Y + (V − MV)(1 + β)/η + D
 * </pre>
 */
public final class AccVr extends DiffusingMethod {
  /**
   * The rule is unstable if M has an eigenvalue under −1/3, so M is blended with I to stay above
   * this.
   */
  private static final double LOWEST_EIGENVALUE = -0.2;

  public AccVr() {
    super(
        "acc-vr",
        Scope.of(NetworkKind.SYMMETRIC, SnapshotOracle.ESTIMATOR)
            .with(
                Feature.HOST_OBJECTIVE,
                Feature.ASK_AND_TELL,
                Feature.PROXIMAL_TERM,
                Feature.HOST_TERM));
  }

  @Override
  public DiffusionRule rule(Rule.Parts parts) {
    return new Momentum(parts);
  }

  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    double rho = problem.spectrum().rho();
    return DefaultSteps.constant(Math.min(1, (1 - rho) / (2 * rho)) / problem.positiveSmoothness());
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(
        new Recommendation(1, "with momentum, it needs the fewest passes over the data"));
  }

  @Override
  public boolean needsFastMixing() {
    return true;
  }

  @Override
  public double mixingNanos(Links links, int features, Element element, int rounds) {
    return rounds * Costs.eager(links, features, element) / 2
        + 8.0 * links.agents() * Costs.pass(features, element);
  }

  private static final class Momentum extends SnapshotRule {
    private final MemorySegment[] z = resources.space().rows(resources.local(), n);
    private final double mixedShare;
    private final Mixer.Stage descend = this::descend;
    private final Mixer.Stage extrapolate = this::extrapolate;
    private double theta1;
    private double theta2;
    private double eta;
    private double beta;

    Momentum(Parts parts) {
      super(parts);
      mixedShare = Math.min(1, (1 - LOWEST_EIGENVALUE) / (1 - parts.mixedSpectrum().lowest()));
    }

    @Override
    public void start() {
      dropMomentum();
      super.start();
    }

    @Override
    public void retake() {
      dropMomentum();
      super.retake();
    }

    private void dropMomentum() {
      for (int i = 0; i < z.length; i++) {
        z[i].copyFrom(x(i));
      }
    }

    @Override
    public void move(long k, double scheduled) {
      chooseMomentum(k, step(scheduled));
      drawAll(k + 1);
      diffuse(k, descend, extrapolate);
      if (returns(k)) {
        dropMomentum();
      }
    }

    private void chooseMomentum(long k, double gamma) {
      double mu = convexity();
      theta2 = noiseShare() / 2;
      double forConvexity = Math.sqrt(gamma * mu * Math.max(1, theta2 * epochLength()));
      theta1 = Math.min(0.5, Math.max(forConvexity, 2.0 / (age(k) + 4)));
      eta = gamma / theta1;
      beta = eta * mu;
    }

    /** V = (Z + βX − ηY) / (1 + β). */
    private void descend(int i, int at, int length) {
      double shrink = 1 / (1 + beta);
      ops.combineThree(v(i), shrink, z[i], beta * shrink, x(i), -eta * shrink, y(i), at, length);
    }

    /** Z′ takes the place of MV, and then that of Z. */
    private void extrapolate(int i, int at, int length) {
      MemorySegment nextZ = mixed(i);
      blendMixingWithIdentity(i, at, length);
      // Y += (V − MV)(1 + β)/η
      correct(i, at, length, 1 + beta, eta);
      // Z′ = prox(MV)
      prox.apply(nextZ, at, length, eta / (1 + beta));
      // X′ = X + (θ₁ + c)(Z′ − X) + θ₂(S − X) − c(Z − X), which keeps an agreed point exact.
      double c = (1 - theta1 - theta2) * theta1;
      MemorySegment x = x(i);
      ops.blendThree(x, x, x, theta1 + c, nextZ, theta2, snapshot(i), -c, z[i], at, length);
      ops.scale(z[i], at, 1, nextZ, at, length);
    }

    private void blendMixingWithIdentity(int i, int at, int length) {
      if (mixedShare < 1) {
        ops.track(mixed(i), at, 1 - mixedShare, v(i), at, mixed(i), at, length);
      }
    }

    @Override
    public Optional<ProximalStep> stepToKinks() {
      return Optional.of(new ProximalStep(i -> z[i], 0));
    }

    @Override
    public void persist(Archive archive) {
      super.persist(archive);
      archive.rows(z);
    }
  }
}
