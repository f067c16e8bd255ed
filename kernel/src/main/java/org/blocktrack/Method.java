package org.blocktrack;

import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.internal.method.Recipe;
import org.blocktrack.internal.method.Recipe.Estimate;
import org.blocktrack.internal.method.Recipe.Update;
import org.blocktrack.internal.method.Recipe.Weights;

/**
 * An update rule. Row i of G is agent i's gradient estimate, D is G' − G, and Y starts as G. W is
 * doubly stochastic, R row-stochastic and C column-stochastic. docs/methods.md says when to choose
 * each, and which are our reading of their papers.
 */
public enum Method {
  /** X' = W(X − γY), Y' = WY + D, with G sampled on one random block and zero elsewhere. */
  DRBSGT(Update.STEP_THEN_MIX, Estimate.BLOCK, Weights.UNDIRECTED),
  /** DRBSGT with one block: the whole sampled gradient. */
  DSGT(Update.STEP_THEN_MIX, Estimate.SAMPLED, Weights.UNDIRECTED),
  /** Adapt, then combine by block-wise push-sum: every block steps, and one is sent. */
  ATC(Update.PUSH_SUM, Estimate.EXACT, Weights.DIRECTED_VARYING),
  /** DRBSGT in which G keeps the latest gradient of every block. */
  DRBSGT_MEMORY(Update.STEP_THEN_MIX, Estimate.BLOCK_MEMORY, Weights.UNDIRECTED),
  /** Gossip: one agent wakes, and averages x and y with one neighbour. O(n) an iteration. */
  GSGT(Update.PAIR_GOSSIP, Estimate.SAMPLED, Weights.UNDIRECTED),
  /** X' = R(X − γY), Y' = C(Y + D). */
  PUSH_PULL(Update.MIX_TRACKER_LAST, Estimate.EXACT, Weights.DIRECTED),
  /** Gossip: one agent wakes, and shares x with one neighbour and y with another. */
  G_PUSH_PULL(Update.PUSH_PULL_GOSSIP, Estimate.EXACT, Weights.DIRECTED),
  /** ATC with a proximal step on the block sent. It alone takes an L1 term or a box. */
  BLOCK_SONATA(Update.PROXIMAL_PUSH_SUM, Estimate.EXACT, Weights.DIRECTED_VARYING),
  /** X' = RX − γY, Y' = CY + D, with sampled gradients. */
  S_AB(Update.MIX_THEN_STEP, Estimate.SAMPLED, Weights.DIRECTED),
  /** Mixes, tracks, then minimises a damped local model. It takes a damping instead of steps. */
  NETWORK_DANE(Update.LOCAL_SOLVE, Estimate.EXACT, Weights.UNDIRECTED),
  /** DIGing with the SAGA estimate, which reaches the optimum from batches with a constant step. */
  S_DIGING(Update.MIX_THEN_STEP, Estimate.SAGA, Weights.UNDIRECTED),
  /** X' = WX − γY, Y' = WY + D, with sampled gradients. */
  GNSD(Update.MIX_THEN_STEP, Estimate.SAMPLED, Weights.UNDIRECTED),
  /** X' = WX − γY, Y' = WY + D. */
  DIGING(Update.MIX_THEN_STEP, Estimate.EXACT, Weights.DOUBLY_STOCHASTIC),
  /** X' = W(X − γY), Y' = W(Y + D). */
  AUG_DGM(Update.MIX_TRACKER_LAST, Estimate.EXACT, Weights.UNDIRECTED),
  /** X' = WX − γG, with no tracking: Y is G. */
  DSGD(Update.UNTRACKED, Estimate.SAMPLED, Weights.DOUBLY_STOCHASTIC);

  private final Update update;
  private final Estimate estimate;
  private final Weights weights;

  Method(Update update, Estimate estimate, Weights weights) {
    this.update = update;
    this.estimate = estimate;
    this.weights = weights;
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
                    "There is no method '" + id + "'. Use one of " + list(_ -> true) + "."));
  }

  /** {@return the name on the command line: lower case, with hyphens} */
  public String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** {@return whether the method splits the coordinates into blocks} */
  public boolean usesBlocks() {
    return recipe().gradientBlocks() || recipe().pushSum();
  }

  Recipe recipe() {
    return new Recipe(update, estimate, weights);
  }

  /** Refuses this method for a setting, naming the methods that take it. */
  void requireFor(String setting, Predicate<Method> suits) {
    if (!suits.test(this)) {
      throw new IllegalArgumentException(
          id() + " cannot " + setting + ". These can: " + list(suits) + ".");
    }
  }

  private static String list(Predicate<Method> wanted) {
    return Stream.of(values()).filter(wanted).map(Method::id).collect(Collectors.joining(", "));
  }
}
