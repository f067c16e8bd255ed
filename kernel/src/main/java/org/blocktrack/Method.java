package org.blocktrack;

import java.util.Objects;
import java.util.stream.Stream;
import org.blocktrack.internal.accvr.AccVr;
import org.blocktrack.internal.method.Admm;
import org.blocktrack.internal.method.Atc;
import org.blocktrack.internal.method.AugDgm;
import org.blocktrack.internal.method.Beer;
import org.blocktrack.internal.method.BlockSonata;
import org.blocktrack.internal.method.Choco;
import org.blocktrack.internal.method.Diging;
import org.blocktrack.internal.method.Drbsgt;
import org.blocktrack.internal.method.DrbsgtMemory;
import org.blocktrack.internal.method.Dsgd;
import org.blocktrack.internal.method.Dsgt;
import org.blocktrack.internal.method.ExactDiffusion;
import org.blocktrack.internal.method.Extra;
import org.blocktrack.internal.method.GPushPull;
import org.blocktrack.internal.method.Gnsd;
import org.blocktrack.internal.method.Gsgt;
import org.blocktrack.internal.method.NetworkDane;
import org.blocktrack.internal.method.Newton;
import org.blocktrack.internal.method.Nids;
import org.blocktrack.internal.method.Proxskip;
import org.blocktrack.internal.method.PushPull;
import org.blocktrack.internal.method.RFast;
import org.blocktrack.internal.method.SAb;
import org.blocktrack.internal.method.SDiging;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.jspecify.annotations.Nullable;

/**
 * An update rule. Row i of G is agent i's gradient estimate, D is G' − G, and Y starts as G. W is
 * doubly stochastic, R row-stochastic and C column-stochastic. docs/methods.md says when to choose
 * each, and which are our reading of their papers.
 */
public enum Method {
  /** X' = W(X − γY), Y' = WY + D, with G sampled on one random block and zero elsewhere. */
  DRBSGT(new Drbsgt()),
  /** DRBSGT with one block: the whole sampled gradient. */
  DSGT(new Dsgt()),
  /** Adapt, then combine by block-wise push-sum: every block steps, and one is sent. */
  ATC(new Atc()),
  /** DRBSGT in which G keeps the latest gradient of every block. */
  DRBSGT_MEMORY(new DrbsgtMemory()),
  /** Gossip: one agent wakes, and averages x and y with one neighbour. O(n) an iteration. */
  GSGT(new Gsgt()),
  /** X' = R(X − γY), Y' = C(Y + D). */
  PUSH_PULL(new PushPull()),
  /** Gossip: one agent wakes, and shares x with one neighbour and y with another. */
  G_PUSH_PULL(new GPushPull()),
  /** ATC with a proximal step on the block sent. It takes an L1 term or a box. */
  BLOCK_SONATA(new BlockSonata()),
  /** X' = RX − γY, Y' = CY + D, with sampled gradients. */
  S_AB(new SAb()),
  /** Mixes, tracks, then minimises a damped local model. It takes a damping instead of steps. */
  NETWORK_DANE(new NetworkDane()),
  /** DIGing with the SAGA estimate, which reaches the optimum from batches with a constant step. */
  S_DIGING(new SDiging()),
  /** X' = WX − γY, Y' = WY + D, with sampled gradients. */
  GNSD(new Gnsd()),
  /** X' = WX − γY, Y' = WY + D. */
  DIGING(new Diging()),
  /** X' = W(X − γY), Y' = W(Y + D). */
  AUG_DGM(new AugDgm()),
  /** X' = WX − γG, with no tracking: Y is G. */
  DSGD(new Dsgd()),

  /** X' = prox(WX − γY), Y' = Y + (X − WX)/2γ + D: only X is sent. It takes an L1 term or a box. */
  EXTRA(new Extra()),

  /**
   * Accelerated, variance-reduced tracking with Chebyshev mixing. With default steps it plans its
   * steps and batches as it goes. It takes an L1 term or a box. On the host's objective it needs
   * exact gradients.
   */
  ACC_VR(new AccVr()),
  /**
   * EXTRA's correction with the gradient mixed too, so that no network limits the step. It takes an
   * L1 term or a box.
   */
  NIDS(new Nids()),
  /** X' = prox(W̃V), Y' = Y + (V − W̃V)/γ + D, with V = X − γY and W̃ = (I + W)/2. */
  EXACT_DIFFUSION(new ExactDiffusion()),

  /**
   * Push-Pull on running sums, so that a message that arrives makes up for those that were lost.
   */
  R_FAST(new RFast()),

  /** Relaxed ADMM, which bears lost messages. Its damping is the penalty, and it takes no steps. */
  ADMM(new Admm()),

  /** DSGD on compressed messages, with no tracking: Y is G. */
  CHOCO(new Choco()),

  /** DIGing on compressed messages, which still reaches the optimum with a constant step. */
  BEER(new Beer()),

  /** Exact diffusion that exchanges only in random iterations, and takes local steps between. */
  PROXSKIP(new Proxskip()),

  /**
   * Newton's method, on exact sums over a spanning tree of any fixed network. It is for the linear
   * models, takes an L1 term or a box, and always works in double. Every x_i is x̄, and every y_i
   * and g_i is ∇f/m.
   */
  NEWTON(new Newton()),

  /**
   * Whichever method fits the objective, the network and the settings, and should reach a tolerance
   * soonest. {@link Solver#method} tells which, and later releases may choose otherwise.
   */
  AUTO;

  @SuppressWarnings("ImmutableEnumChecker") // A definition has no state.
  private final @Nullable Definition definition;

  Method() {
    definition = null;
  }

  Method(Definition definition) {
    this.definition = Definitions.register(definition);
  }

  /**
   * {@return the method with this id}
   *
   * @param id such as {@code drbsgt} or {@code s-diging}
   */
  public static Method of(String id) {
    return Stream.of(values())
        .filter(method -> method.id().equalsIgnoreCase(id))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "There is no method '"
                        + id
                        + "'. Use one of "
                        + Definitions.ids(_ -> true)
                        + ", auto."));
  }

  /** {@return the name on the command line: lower case, with hyphens} */
  public String id() {
    return definition == null ? "auto" : definition.id();
  }

  /** {@return whether the method splits the coordinates into blocks} */
  public boolean usesBlocks() {
    return definition != null && definition.takes(Feature.BLOCKS);
  }

  /**
   * {@return whether the method has this ability} {@link #AUTO} has none until it has chosen.
   *
   * @param ability what to ask about
   */
  public boolean has(Ability ability) {
    return definition != null
        && switch (ability) {
          case BLOCK_GRADIENTS -> definition.estimator().inBlocks();
          case PARALLEL_LINKS -> definition.usesAllLinks();
          case PLANNED_STEPS -> definition.estimator().plans();
          default -> definition.takes(Feature.valueOf(ability.name()));
        };
  }

  /** For any method but {@link #AUTO}. */
  Definition definition() {
    return Objects.requireNonNull(definition);
  }
}
