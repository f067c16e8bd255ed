package org.blocktrack;

import org.blocktrack.internal.gradient.ScriptedChoices;

/**
 * Choices to use in place of the random ones, so that a run can be compared with another
 * implementation's. What a script leaves out is still drawn. The arrays are not copied: keep them
 * unchanged while a solver uses them.
 */
public final class Script {
  static final Script NONE = new Script(ScriptedChoices.NONE);

  private final ScriptedChoices choices;

  private Script(ScriptedChoices choices) {
    this.choices = choices;
  }

  /** {@return a script that fixes nothing yet} */
  public static Script empty() {
    return NONE;
  }

  /**
   * {@return this script with the blocks fixed}
   *
   * @param blocks blocks[k][i] is agent i's block in G_k, so K iterations need K + 1 entries; for
   *     ATC and Block-SONATA it is the block that i sends on the way from X_k
   */
  public Script withBlocks(int[][] blocks) {
    return new Script(
        new ScriptedChoices(blocks, choices.batches(), choices.contacts(), choices.exchanges()));
  }

  /**
   * {@return this script with the batches fixed}
   *
   * @param batches batches[k][i] lists agent i's rows for G_k, repeats allowed
   */
  public Script withBatches(int[][][] batches) {
    return new Script(
        new ScriptedChoices(choices.blocks(), batches, choices.contacts(), choices.exchanges()));
  }

  /**
   * {@return this script with the gossip fixed}
   *
   * @param contacts for each iteration: in GSGT the agent that wakes and the one it calls; in
   *     G-Push-Pull the agent that wakes, the one that takes its x and the one that takes its y,
   *     with −1 for nobody
   */
  public Script withContacts(int[][] contacts) {
    return new Script(
        new ScriptedChoices(choices.blocks(), choices.batches(), contacts, choices.exchanges()));
  }

  /**
   * {@return this script with ProxSkip's coin fixed}
   *
   * @param exchanges for each iteration, whether the agents communicate in it
   */
  public Script withExchanges(boolean[] exchanges) {
    return new Script(
        new ScriptedChoices(choices.blocks(), choices.batches(), choices.contacts(), exchanges));
  }

  ScriptedChoices choices() {
    return choices;
  }
}
