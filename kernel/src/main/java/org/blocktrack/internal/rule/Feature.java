package org.blocktrack.internal.rule;

/** What only some methods can do. */
public enum Feature {
  BLOCKS("work in blocks"),
  PROXIMAL_TERM("take an L1 term or a box"),
  HOST_TERM("take the host's own proximal map or projection"),
  DAMPING("take a damping"),
  MIXING_ROUNDS("mix several times an iteration"),
  STEPS("take steps: it needs none"),
  BATCHES("use sampled batches"),
  HOST_OBJECTIVE("use the host's objective or a quadratic, as it needs the rows"),
  ASK_AND_TELL("use ask and tell, as it needs gradients on demand"),
  MPI("run over MPI or a transport: it wakes one agent at a time"),
  LINK_FAILURES("bear links that fail"),
  MESSAGE_LOSS("bear lost messages"),
  COMPRESSION("compress its messages"),
  CONSENSUS_STEP("take a consensus step"),
  LOCAL_STEPS("take local steps between its exchanges"),
  CHEBYSHEV("use Chebyshev mixing"),
  SCALING("scale its gradients"),
  DEFERRED_ENGINE("run on the deferred engine");

  private final String ability;

  Feature(String ability) {
    this.ability = ability;
  }

  /** Completes the sentence "This method cannot …". */
  public String ability() {
    return ability;
  }
}
