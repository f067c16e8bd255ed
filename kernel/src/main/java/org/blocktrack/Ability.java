package org.blocktrack;

/** What only some methods can do. Later releases may add to these. */
public enum Ability {
  /** It computes one block of the gradient in an iteration. */
  BLOCK_GRADIENTS,
  /** It plans its steps and batches as it goes, unless steps are given. */
  PLANNED_STEPS,
  /** All its links carry their messages at once, in every round. */
  PARALLEL_LINKS,
  /** It takes {@link SolverBuilder#steps}. */
  STEPS,
  /** It takes {@link SolverBuilder#batch}. */
  BATCHES,
  /** It takes {@link SolverBuilder#damping}. */
  DAMPING,
  /** It takes an L1 term or a box. */
  PROXIMAL_TERM,
  /** It takes {@link SolverBuilder#mixingRounds}. */
  MIXING_ROUNDS,
  /** It takes {@link SolverBuilder#chebyshev()}. */
  CHEBYSHEV,
  /** It bears lost messages. */
  MESSAGE_LOSS,
  /** It takes {@link SolverBuilder#compression}. */
  COMPRESSION,
  /** It takes {@link SolverBuilder#consensusStep}. */
  CONSENSUS_STEP,
  /** It takes {@link SolverBuilder#localSteps}. */
  LOCAL_STEPS,
  /** It runs on {@link Engine#DEFERRED}. */
  DEFERRED_ENGINE
}
