package org.blocktrack;

import java.util.Arrays;
import java.util.stream.Stream;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.Shards;

/**
 * Choices to use in place of the random ones, so that a run can be compared with another
 * implementation's. What a script leaves out is still drawn. The arrays are not copied: keep them
 * unchanged while a solver uses them.
 */
public final class Script {
  static final Script NONE = new Script(Draws.Scripted.NONE);

  private final Draws.Scripted choices;

  private Script(Draws.Scripted choices) {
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
    return new Script(new Draws.Scripted(blocks, choices.batches(), choices.contacts()));
  }

  /**
   * {@return this script with the batches fixed}
   *
   * @param batches batches[k][i] lists agent i's rows for G_k, repeats allowed
   */
  public Script withBatches(int[][][] batches) {
    return new Script(new Draws.Scripted(choices.blocks(), batches, choices.contacts()));
  }

  /**
   * {@return this script with the gossip fixed}
   *
   * @param contacts for each iteration: in GSGT the agent that wakes and the one it calls; in
   *     G-Push-Pull the agent that wakes, the one that takes its x and the one that takes its y,
   *     with −1 for nobody
   */
  public Script withContacts(int[][] contacts) {
    return new Script(new Draws.Scripted(choices.blocks(), choices.batches(), contacts));
  }

  Draws.Scripted choices() {
    return choices;
  }

  /** The largest scripted batch, or 0. */
  int longestBatch() {
    int[][][] batches = choices.batches();
    return batches == null
        ? 0
        : Stream.of(batches).flatMap(Stream::of).mapToInt(batch -> batch.length).max().orElse(0);
  }

  void check(Method method, int agents, int blockCount) {
    int[][] blocks = choices.blocks();
    for (int k = 0; blocks != null && k < blocks.length; k++) {
      if (blocks[k].length != agents || !within(blocks[k], 0, blockCount)) {
        throw badEntry(
            "blocks",
            k,
            "a block from 0 to " + (blockCount - 1) + " for each of " + agents + " agents");
      }
    }
    int[][] contacts = choices.contacts();
    if (contacts != null) {
      method.requireFor("take scripted contacts", other -> other.recipe().gossip());
      boolean pair = method == Method.GSGT;
      for (int k = 0; k < contacts.length; k++) {
        int[] contact = contacts[k];
        if (contact.length != (pair ? 2 : 3)
            || contact[0] < 0
            || !within(contact, pair ? 0 : -1, agents)
            || (!pair && (contact[1] == contact[0] || contact[2] == contact[0]))) {
          throw badEntry("contacts", k, pair ? "two agents" : "an agent, then two others or −1");
        }
      }
    }
  }

  void checkBatches(Shards shards, int first, int agents) {
    int[][][] batches = choices.batches();
    for (int k = 0; batches != null && k < batches.length; k++) {
      boolean valid = batches[k].length == agents;
      for (int agent = 0; valid && agent < shards.start().length - 1; agent++) {
        valid = batches[k][first + agent].length > 0 || shards.size(agent) == 0;
        for (int row : batches[k][first + agent]) {
          valid &= shards.owns(agent, row);
        }
      }
      if (!valid) {
        throw badEntry("batches", k, "some of its own rows for each of " + agents + " agents");
      }
    }
  }

  private static boolean within(int[] values, int least, int bound) {
    return Arrays.stream(values).allMatch(value -> value >= least && value < bound);
  }

  private static IllegalArgumentException badEntry(String name, int entry, String wanted) {
    return new IllegalArgumentException(
        "Entry " + entry + " of the " + name + " must give " + wanted + ".");
  }
}
