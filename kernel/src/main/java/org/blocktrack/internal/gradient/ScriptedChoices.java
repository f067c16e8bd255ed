package org.blocktrack.internal.gradient;

import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Choices in place of the random ones, by iteration and by agent in the network. */
public record ScriptedChoices(
    int @Nullable [][] blocks,
    int @Nullable [][][] batches,
    int @Nullable [][] contacts,
    boolean @Nullable [] exchanges) {
  public static final ScriptedChoices NONE = new ScriptedChoices(null, null, null, null);

  /** The largest scripted batch, or 0. */
  public int longestBatch() {
    return batches == null
        ? 0
        : Stream.of(batches).flatMap(Stream::of).mapToInt(batch -> batch.length).max().orElse(0);
  }

  public void checkBlocks(int agents, int blockCount) {
    for (int k = 0; blocks != null && k < blocks.length; k++) {
      if (blocks[k].length != agents || !within(blocks[k], 0, blockCount)) {
        throw badEntry(
            "blocks",
            k,
            "a block from 0 to " + (blockCount - 1) + " for each of " + agents + " agents");
      }
    }
  }

  /** A contact is a pair that averages, or a caller and those who take its x and its y. */
  public void checkContacts(int agents, int size) {
    boolean pair = size == 2;
    for (int k = 0; contacts != null && k < contacts.length; k++) {
      int[] contact = contacts[k];
      if (contact.length != size
          || contact[0] < 0
          || !within(contact, pair ? 0 : -1, agents)
          || (!pair && (contact[1] == contact[0] || contact[2] == contact[0]))) {
        throw badEntry("contacts", k, pair ? "two agents" : "an agent, then two others or −1");
      }
    }
  }

  public void checkBatches(Shards shards, int first, int agents) {
    for (int k = 0; batches != null && k < batches.length; k++) {
      boolean valid = batches[k].length == agents;
      for (int agent = 0; valid && agent < shards.agents(); agent++) {
        valid = shards.mayDraw(agent, batches[k][first + agent]);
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
