package org.blocktrack.internal.accvr;

import java.lang.foreign.MemorySegment;
import org.apache.commons.rng.UniformRandomProvider;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.gradient.LinearCurvature;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.RowGroup;
import org.blocktrack.internal.gradient.Shards;
import org.blocktrack.internal.memory.Archive;

/**
 * Draws each agent's rows in proportion to their curvature near the snapshot. Near the optimum most
 * rows of a classifier are far from its boundary, where the loss is flat, and need seldom be read.
 * Rows are dealt from a shuffled deck, which holds each as often as its chance says, to within one.
 */
final class ImportanceSampler {
  /** The share of the draws that is spread evenly, in case a flat row turns out not to be. */
  private static final double EVEN = 0.1;

  private final LinearModel model;
  private final LinearCurvature bounds;
  private final Draws draws;

  /** By row, at the snapshot. */
  private final double[] margins;

  private final double[] curvatures;

  /** Agent i's deck lies at the positions of its shard. */
  private final int[] decks;

  /** By agent. */
  private final double[] totals;

  private final int[] cardsLeft;
  private final long[] drawsToCome;
  private double leastShare = 1;

  ImportanceSampler(LinearModel model, LinearCurvature bounds, Draws draws, int agents) {
    this.model = model;
    this.bounds = bounds;
    this.draws = draws;
    curvatures = new double[model.data().count()];
    margins = new double[curvatures.length * model.loss().margins()];
    decks = new int[curvatures.length];
    totals = new double[agents];
    cardsLeft = new int[agents];
    drawsToCome = new long[agents];
  }

  /** From the next snapshot on, a row has at least this share of its greatest curvature. */
  void distrust(double share) {
    leastShare = share;
  }

  /** The sum of the smoothness that the agent's rows have near the snapshot. */
  double total(int agent) {
    return totals[agent];
  }

  /** The smoothness of the agent's loss near the snapshot, taken to fall with that of its rows. */
  double smoothness(int agent) {
    return totals[agent] * bounds.alignment(agent);
  }

  void startSnapshot(int agent) {
    totals[agent] = 0;
    cardsLeft[agent] = 0;
  }

  /**
   * Takes in the margins of a group at a new snapshot, and tells the group how far each moved. A
   * margin is expected to move as far again.
   */
  void observe(RowGroup group, int count, int agent) {
    double scale = model.data().scale();
    for (int c = 0; c < group.margins; c++) {
      for (int r = 0; r < count; r++) {
        int at = RowGroup.at(r, c, count);
        double margin = group.values[at] * scale;
        group.moves[at] = margin - margins[group.inTable(r, c)];
        margins[group.inTable(r, c)] = margin;
      }
    }
    model
        .loss()
        .curvatureShares(group.values, group.moves, group.labels, count, scale, group.spare);
    double total = 0;
    for (int r = 0; r < count; r++) {
      int row = group.rows[r];
      curvatures[row] = (leastShare + (1 - leastShare) * group.spare[r]) * bounds.ofRow(row);
      total += curvatures[row];
    }
    totals[agent] += total;
  }

  /** Says how many rows the agent will draw before the next snapshot. */
  void expect(int agent, long rows) {
    drawsToCome[agent] = rows;
  }

  /** The chance of a row in one draw, times the size of its shard. */
  double relativeChance(int row, double perCurvature) {
    return perCurvature > 0 ? EVEN + curvatures[row] * perCurvature : 1;
  }

  /** The factor that {@link #relativeChance} takes for this agent's rows. */
  double perCurvature(int agent) {
    return totals[agent] > Double.MIN_NORMAL * 0x1p40
        ? (1 - EVEN) * model.shards().size(agent) / totals[agent]
        : 0;
  }

  int[] decks() {
    return decks;
  }

  /** Deals some rows, at least one and at most so many. They are at {@link #top} in the decks. */
  int deal(int agent, int most) {
    if (cardsLeft[agent] == 0) {
      refill(agent, Math.clamp(drawsToCome[agent], most, model.shards().size(agent)));
    }
    int dealt = Math.min(most, cardsLeft[agent]);
    cardsLeft[agent] -= dealt;
    drawsToCome[agent] -= dealt;
    return dealt;
  }

  int top(int agent) {
    return model.shards().start()[agent] + cardsLeft[agent];
  }

  /** Each row's cards are put in at random places, which shuffles the deck as it is filled. */
  private void refill(int agent, int cards) {
    Shards shards = model.shards();
    UniformRandomProvider random = draws.stream(agent);
    int start = shards.start()[agent];
    int size = shards.size(agent);
    double perCurvature = perCurvature(agent);
    double cardsARow = (double) cards / size;
    double due = random.nextDouble();
    int filled = 0;
    for (int position = 0; position < size; position++) {
      int row = shards.row(agent, position);
      due += relativeChance(row, perCurvature) * cardsARow;
      for (int end = position == size - 1 ? cards : Math.min(cards, (int) due);
          filled < end;
          filled++) {
        int place = start + (int) Math.unsignedMultiplyHigh(random.nextLong(), filled + 1L);
        decks[start + filled] = decks[place];
        decks[place] = row;
      }
    }
    cardsLeft[agent] = cards;
  }

  void persist(Archive archive) {

    archive.segment(MemorySegment.ofArray(margins));
    archive.segment(MemorySegment.ofArray(curvatures));
    archive.segment(MemorySegment.ofArray(decks));
    archive.segment(MemorySegment.ofArray(totals));
    archive.segment(MemorySegment.ofArray(cardsLeft));
    archive.segment(MemorySegment.ofArray(drawsToCome));
  }
}
