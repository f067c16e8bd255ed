package org.blocktrack;

import java.util.stream.Stream;
import org.blocktrack.internal.method.Atc;
import org.blocktrack.internal.method.AugDgm;
import org.blocktrack.internal.method.BlockSonata;
import org.blocktrack.internal.method.Diging;
import org.blocktrack.internal.method.Drbsgt;
import org.blocktrack.internal.method.DrbsgtMemory;
import org.blocktrack.internal.method.Dsgd;
import org.blocktrack.internal.method.Dsgt;
import org.blocktrack.internal.method.Extra;
import org.blocktrack.internal.method.GPushPull;
import org.blocktrack.internal.method.Gnsd;
import org.blocktrack.internal.method.Gsgt;
import org.blocktrack.internal.method.NetworkDane;
import org.blocktrack.internal.method.PushPull;
import org.blocktrack.internal.method.SAb;
import org.blocktrack.internal.method.SDiging;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;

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
  EXTRA(new Extra());

  @SuppressWarnings("ImmutableEnumChecker") // A definition has no state.
  private final Definition definition;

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
                        + "."));
  }

  /** {@return the name on the command line: lower case, with hyphens} */
  public String id() {
    return definition.id();
  }

  /** {@return whether the method splits the coordinates into blocks} */
  public boolean usesBlocks() {
    return definition.takes(Feature.BLOCKS);
  }

  Definition definition() {
    return definition;
  }
}
