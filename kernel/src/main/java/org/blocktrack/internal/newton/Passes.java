package org.blocktrack.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Resources;
import org.blocktrack.internal.engine.TreeSum;
import org.blocktrack.internal.exchange.ThreadTeam;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Workspace;
import org.blocktrack.internal.objective.Proximal;

/**
 * The passes over all agents' rows, on the solver's threads, each with its sum over the network.
 */
final class Passes {
  /**
   * Dense rows are cut into about so many shares over all agents, so that threads have even work.
   */
  private static final int ENOUGH_SHARES = 8;

  private static final double SHORTEST_SHARE_ENTRIES = 1 << 16;

  final Resources resources;
  final LinearModel model;
  final Coordinates coordinates;
  final Share[] shares;

  /** Since the caller last took it. */
  final Spent spent = new Spent();

  /** Of the last sum. */
  final double[] tallies = new double[Tally.COUNT];

  private final TreeSum tree;
  private final Desk[] desks;
  private final int[] firstShare;
  private final double[] keptIntercepts;
  private final ThreadTeam.Task task = this::run;
  private final ThreadTeam.Task advanceTask = this::advanceShare;
  private final Adder addVectors = this::addVector;
  private final Own own = new Own();

  private Job job = Job.PLACE;
  private double[] vector = {};
  private double step;
  private boolean withVector;
  private boolean looksFar;

  private enum Job {
    PLACE,
    MEANS,
    SQUARES,
    GRADIENT,
    SECOND_DERIVATIVES,
    SECANTS,
    SHIFTED_GRADIENT,
    PRODUCT,
    MOVES,
    SHORT_MOVES,
    TRIAL
  }

  /** Adds what one share has found. */
  @FunctionalInterface
  interface Adder {
    void add(int share, double[] sum);
  }

  /** Collective. */
  Passes(Resources resources, List<Links> network, LinearModel model, Proximal term) {
    this.resources = resources;
    this.model = model;
    Rows data = model.data();
    int width = data.features();
    int terms = Math.min(resources.features(), 512);
    tree =
        new TreeSum(
            resources,
            network,
            Math.max(resources.features() + Tally.COUNT, terms * (terms + 1) / 2));
    double[] counts = new double[width];
    if (data.sparse()) {
      Support.count(data, counts);
    } else {
      Arrays.fill(counts, data.count());
    }
    double[] summed =
        tree.sum(
            width,
            (agent, sum) ->
                Arrays.setAll(sum, j -> sum[j] + (agent == 0 && j < width ? counts[j] : 0)));
    count(width);
    coordinates = new Coordinates(model, term, Arrays.copyOf(summed, width));
    keptIntercepts = new double[coordinates.classes];
    firstShare = new int[resources.local() + 1];
    shares = dealOut();
    int longest = Stream.of(shares).mapToInt(share -> share.support.length()).max().orElseThrow();
    desks = new Desk[resources.team().size()];
    Arrays.setAll(desks, _ -> new Desk(model, longest, resources.space()));
    if (Arrays.stream(coordinates.rowsWith).anyMatch(rows -> rows == model.totalRows())) {
      coordinates.centre(sumOf(Job.MEANS, 0.5), model.totalRows());
    }
    if (coordinates.free) {
      // Its mean is off by a sum's rounding, which would hide that a constant column depends on it.
      coordinates.centres[coordinates.features - 1] =
          resources
              .exchange()
              .max(
                  model.data().count() == 0
                      ? Double.NEGATIVE_INFINITY
                      : model.data().lastFeature(0));
    }
  }

  private Share[] dealOut() {
    Rows data = model.data();
    Workspace space = resources.space();
    Renumbering renumbering =
        data.sparse() && Coordinates.isWide(data.features())
            ? new Renumbering(model, coordinates, space)
            : null;
    List<Share> all = new ArrayList<>();
    for (int agent = 0; agent < resources.local(); agent++) {
      int start = model.shards().start()[agent];
      long rows = model.shards().size(agent);
      int parts =
          data.sparse()
              ? 1
              : Math.clamp(
                  (long) (rows * (double) data.features() / SHORTEST_SHARE_ENTRIES),
                  1,
                  Math.ceilDiv(ENOUGH_SHARES, resources.agents()));
      for (int part = 0; part < parts; part++) {
        Support support =
            renumbering == null
                ? new Support(coordinates, data, null, space)
                : renumbering.supportOf(agent);
        all.add(
            new Share(
                model,
                start + (int) (rows * part / parts),
                start + (int) (rows * (part + 1) / parts),
                support));
      }
      firstShare[agent + 1] = all.size();
    }
    return all.toArray(Share[]::new);
  }

  private final class Own implements TreeSum.Own {
    private Adder adder = (_, _) -> {};

    @Override
    public void addTo(int agent, double[] sum) {
      for (int share = firstShare[agent]; share < firstShare[agent + 1]; share++) {
        adder.add(share, sum);
      }
    }

    @Override
    public boolean addsOnce() {
      return shares.length == resources.local();
    }
  }

  /** The array lasts until the next sum. Collective. */
  double[] sum(int length, Adder adder) {
    own.adder = adder;
    count(length);
    return tree.sum(length, own);
  }

  private void count(int length) {
    spent.rounds += tree.rounds();
    spent.numbers += (double) tree.messages() * length;
    spent.bytes += (double) tree.messages() * length * Double.BYTES;
  }

  private void addVector(int index, double[] sum) {
    Share share = shares[index];
    for (int tally = 0; tally < Tally.COUNT; tally++) {
      sum[tally] += share.tallies[tally];
    }
    if (withVector) {
      share.support.addTo(sum, Tally.COUNT);
    }
  }

  /** The work is so many gradients of each row. */
  private void pass(Job wanted, double work) {
    job = wanted;
    spent.work += work * model.data().count();
    resources.team().run(task, shares.length, model.nanos(model.data().count()));
  }

  private void run(int index, int member) {
    Share share = shares[index];
    Desk desk = desks[member];
    Arrays.fill(share.tallies, 0);
    switch (job) {
      case PLACE -> share.place(vector, desk);
      case MEANS -> share.sumRows(null, desk);
      case SQUARES -> share.support.collectSquares(share);
      case GRADIENT -> {
        share.evaluate(desk, true);
        share.sumRows(share.slopes, desk);
      }
      case SECOND_DERIVATIVES, SECANTS -> share.evaluate(desk, job == Job.SECANTS);
      case SHIFTED_GRADIENT -> share.sumShifted(vector, desk);
      case PRODUCT -> share.multiply(vector, desk);
      case MOVES -> {
        share.project(vector, share.moves, desk);
        share.tryStep(1, desk);
        if (looksFar) {
          share.lookFarAlong(desk);
        }
      }
      case SHORT_MOVES -> share.lookAtShortMoves();
      case TRIAL -> share.tryStep(step, desk);
    }
  }

  /** Whether only the rows keep the optimum from running off. */
  boolean mayRecede() {
    return model.loss().canRecede() && coordinates.mu == 0 && coordinates.term.l1() == 0;
  }

  private double[] sumAfter(Job wanted, double work, boolean hasVector) {
    pass(wanted, work);
    withVector = hasVector;
    double[] sum = sum(Tally.COUNT + (hasVector ? coordinates.size : 0), addVectors);
    System.arraycopy(sum, 0, tallies, 0, Tally.COUNT);
    return sum;
  }

  private double[] sumOf(Job wanted, double work) {
    return Arrays.copyOfRange(
        sumAfter(wanted, work, true), Tally.COUNT, Tally.COUNT + coordinates.size);
  }

  /**
   * Each feature's mean square around its centre, as stored and as the first class's weights lie.
   */
  double[] squares() {
    return sumOf(Job.SQUARES, 0.5);
  }

  /** Takes the margins of a point. */
  void place(double[] x) {
    vector = x;
    pass(Job.PLACE, 0.5);
  }

  /** At the kept margins, which are those of x. */
  void gradient(double[] x, double[] out) {
    coordinates.addRidge(sumAfter(Job.GRADIENT, 0.5, true), Tally.COUNT, x, out);
  }

  /** Gives the rows their second derivatives for one reading, in place of any secants. */
  <T> T withSecondDerivatives(Supplier<T> reading) {
    pass(Job.SECOND_DERIVATIVES, 0);
    try {
      return reading.get();
    } finally {
      pass(Job.SECANTS, 0);
    }
  }

  /** The same with one curvature for all rows. */
  void withEvenCurvatures(Runnable reading) {
    for (Share share : shares) {
      Arrays.fill(share.curvatures, 1.0 / coordinates.classes);
    }
    try {
      reading.run();
    } finally {
      pass(Job.SECANTS, 0);
    }
  }

  /** The gradient with each class's margins shifted. */
  void shiftedGradient(double[] x, double[] shifts, double[] out) {
    vector = shifts;
    coordinates.addRidge(sumAfter(Job.SHIFTED_GRADIENT, 0.5, true), Tally.COUNT, x, out);
  }

  /** The product of the Hessian with a direction, both on the centred features. */
  void multiply(double[] direction, double[] out) {
    int last = coordinates.features - 1;
    for (int c = 0; c < keptIntercepts.length; c++) {
      keptIntercepts[c] = direction[coordinates.at(c, last)];
    }
    coordinates.uncentreDirection(direction);
    vector = direction;
    coordinates.addRidge(sumAfter(Job.PRODUCT, 1, true), Tally.COUNT, direction, out);
    coordinates.centreGradient(out);
    for (int c = 0; c < keptIntercepts.length; c++) {
      direction[coordinates.at(c, last)] = keptIntercepts[c];
    }
  }

  /**
   * Finds how the margins move along a direction on the raw features, and tries the whole step.
   *
   * @param judges whether the step may serve as an estimate of the gap, which far moves rule out
   */
  void aim(double[] direction, boolean judges) {
    looksFar = model.loss().canRecede() && (judges || coordinates.mu == 0);
    vector = direction;
    sumAfter(Job.MOVES, 0.5, false);
  }

  /** Of the last direction. Only the tallies of the slope, the curvature and the moves are set. */
  void lookAtShortMoves() {
    sumAfter(Job.SHORT_MOVES, 0, false);
  }

  void tryStep(double length) {
    step = length;
    sumAfter(Job.TRIAL, 0, false);
  }

  void advance(double length) {
    step = length;
    resources.team().run(advanceTask, shares.length, model.data().count());
  }

  private void advanceShare(int index, int member) {
    shares[index].advance(step);
  }

  /** Gives every process agent 0's vector. */
  void broadcast(double[] values) {
    double[] sum =
        sum(
            values.length,
            (share, into) -> {
              for (int j = 0; resources.first() == 0 && share == 0 && j < values.length; j++) {
                into[j] += values[j];
              }
            });
    System.arraycopy(sum, 0, values, 0, values.length);
  }
}
