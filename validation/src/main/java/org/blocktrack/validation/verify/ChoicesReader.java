package org.blocktrack.validation.verify;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Mixing;

/** Reads a case's blocks, batches and contacts, and refuses one that leaves any to chance. */
record ChoicesReader(
    CaseField root, Definition method, LinearProblem problem, Mixing mixing, int iterations) {
  private static final String EACH_GRADIENT = "k from 0 to 'iterations'";

  Choices read() {
    int[] sizes = blockSizes();
    return new Choices(sizes, blocks(sizes.length), batches(), contacts());
  }

  private int[] blockSizes() {
    CaseField field = root.get("blockSizes");
    int width = problem.width();
    if (!field.present()) {
      return new int[] {width};
    }
    int[] sizes = field.wholes(CaseField.ANY, "block", 1, width);
    field.require(
        Arrays.stream(sizes).asLongStream().sum() == width,
        "sizes that sum to the " + width + " features");
    field.require(
        sizes.length == 1 || method.takes(Feature.BLOCKS),
        "left out, as " + method.id() + " has no blocks");
    return sizes;
  }

  private int[][] blocks(int count) {
    CaseField field = root.get("blocks");
    boolean pushSum = method.sendsBlocks();
    if (!field.present() && (count == 1 || pushSum)) {
      return new int[0][];
    }
    // Nothing is sent from the last X, so push-sum may leave that entry out.
    int entries = pushSum && field.node().size() == iterations ? iterations : iterations + 1;
    return field.items(entries, EACH_GRADIENT).stream()
        .map(entry -> entry.wholes(problem.agents(), "agent", 0, count - 1))
        .toArray(int[][]::new);
  }

  private int[][][] batches() {
    CaseField field = root.get("batches");
    if (!field.present()) {
      return new int[0][][];
    }
    return field.items(iterations + 1, EACH_GRADIENT).stream()
        .map(entry -> entry.items(problem.agents(), "agent"))
        .map(
            entry ->
                IntStream.range(0, entry.size())
                    .mapToObj(agent -> batch(entry.get(agent), agent))
                    .toArray(int[][]::new))
        .toArray(int[][][]::new);
  }

  private int[] batch(CaseField field, int agent) {
    if (field.node().isArray() && field.node().isEmpty()) {
      field.require(problem.rowsOf(agent).length == 0, "one or more of agent " + agent + "'s rows");
      return new int[0];
    }
    int[] owners = problem.owners();
    int[] rows = field.wholes(CaseField.ANY, "row drawn", 0, owners.length - 1);
    for (CaseField row : field.items(CaseField.ANY, "row drawn")) {
      row.require(
          owners[(int) row.number()] == agent,
          "a row that agent " + agent + " owns, counted from 0 over all rows");
    }
    return rows;
  }

  private int[][] contacts() {
    CaseField field = root.get("contacts");
    if (method.contactSize() == 0) {
      field.requireAbsent(method.id() + " does not gossip");
      return new int[0][];
    }
    return field.items(iterations, "iteration").stream().map(this::contact).toArray(int[][]::new);
  }

  private int[] contact(CaseField field) {
    int last = problem.agents() - 1;
    if (method.contactSize() == 2) {
      int[] pair = field.wholes(2, "of the caller and the agent called", 0, last);
      field.require(
          pair[0] == pair[1] || mixing.x(0)[pair[0]][pair[1]] > 0,
          "two neighbours, or one agent twice");
      return pair;
    }
    int[] three = field.wholes(3, "of the caller, the taker of x and the taker of y", -1, last);
    field.require(
        three[0] >= 0
            && hears(mixing.x(0), three[1], three[0])
            && hears(mixing.y(0), three[2], three[0]),
        "an agent, then two that it sends to, with -1 for nobody");
    return three;
  }

  private static boolean hears(double[][] weights, int taker, int caller) {
    return taker < 0 || (taker != caller && weights[taker][caller] > 0);
  }
}
