package org.blocktrack.validation.verify;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Storage;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.SteppingMethod;
import org.blocktrack.validation.reference.Case;
import org.blocktrack.validation.reference.Choices;
import org.blocktrack.validation.reference.LinearProblem;
import org.blocktrack.validation.reference.Matrices;
import org.blocktrack.validation.reference.Mixing;
import org.blocktrack.validation.reference.Polynomial;
import org.blocktrack.validation.reference.RowLoss;
import org.blocktrack.validation.reference.Traffic;
import org.blocktrack.validation.reference.Weighting;

/**
 * Draws cases whose states stay near 1 in size, so that an absolute tolerance means something.
 *
 * @param weightsMayChange whether a case may have Chebyshev mixing or failing links
 */
record RandomCases(RandomGenerator random, boolean weightsMayChange, List<String> losses) {
  /** So many turns in a row meet every storage, dense and sparse. */
  static final int LAYOUTS = 6;

  KernelCase draw(Definition method, CaseSize wanted, NetworkPair topology, int turn) {
    CaseSize caseSize = wanted.fitting(method);
    Storage storage = List.of(Storage.UNSIGNED_BYTE, Storage.FLOAT, Storage.DOUBLE).get(turn % 3);
    boolean sparse = turn % 2 == 1;
    double density = sparse ? random.nextDouble(0.05, 0.6) : 1;
    double size = storage == Storage.UNSIGNED_BYTE ? 128 : 1;
    RowStorage layout =
        new RowStorage(storage, sparse, 1 / size / Math.sqrt(1 + density * caseSize.features()));
    // ADMM has no penalty on a lone agent, whose own problem must then have one minimiser.
    boolean stronglyConvex = caseSize.agents() == 1 && method.id().equals(Method.ADMM.id());
    LinearProblem problem =
        problem(caseSize, layout, density, stronglyConvex, method instanceof SteppingMethod);
    Choices choices =
        new Choices(
            blockSizes(problem.width(), caseSize.blocks()),
            blocks(method, caseSize),
            batches(caseSize, problem),
            contacts(method, caseSize, topology.mixing()));
    RandomParameters parameters = new RandomParameters(random, method);
    Polynomial chebyshev = weightsMayChange ? parameters.chebyshev(topology) : Polynomial.NONE;
    Traffic traffic =
        new RandomTraffic(random, method, topology.mixing(), caseSize.iterations())
            .draw(weightsMayChange && chebyshev.equals(Polynomial.NONE));
    Case run =
        new Case(
            method.id(),
            problem,
            topology.mixing(),
            Matrices.rows(caseSize.agents(), _ -> random.doubles(problem.width(), -2, 2).toArray()),
            random.doubles(caseSize.iterations(), 0.05, 0.5).toArray(),
            choices,
            traffic,
            parameters.draw(problem.width(), chebyshev));
    return new KernelCase(run, topology.network(), layout);
  }

  private LinearProblem problem(
      CaseSize caseSize,
      RowStorage layout,
      double density,
      boolean stronglyConvex,
      boolean mayBeFlat) {
    RowLoss loss = loss(caseSize);
    // These two can leave a whole interval to the best intercept.
    boolean free =
        !stronglyConvex
            && (mayBeFlat || !List.of("huber", "squared-hinge").contains(loss.name()))
            && random.nextInt(3) == 0;
    double[][] features = new double[caseSize.rows()][caseSize.features()];
    for (double[] row : features) {
      Arrays.setAll(
          row,
          _ -> random.nextDouble() < density ? storable(layout.storage()) * layout.scale() : 0);
      if (free) {
        row[row.length - 1] =
            (layout.storage() == Storage.UNSIGNED_BYTE ? 128 : 1) * layout.scale();
      }
    }
    boolean regression = LossFunction.of(loss.name()).labels() == LossFunction.Labels.NUMBERS;
    double[] labels =
        loss.classes() > 1
            ? random.ints(caseSize.rows(), 0, loss.classes()).asDoubleStream().toArray()
            : random
                .doubles(caseSize.rows(), -2, 2)
                .map(
                    label ->
                        loss.name().equals("poisson")
                            ? Math.abs(label)
                            : regression ? label : Math.copySign(1, label))
                .toArray();
    // A free intercept needs some weight on every class.
    boolean allClasses = Arrays.stream(labels).distinct().count() >= Math.max(2, loss.classes());
    double lightest = free ? 0.1 : -0.3;
    Weighting weighting =
        new Weighting(
            random.nextInt(3) > 0
                ? new double[0]
                : IntStream.range(0, labels.length)
                    .mapToDouble(row -> row == 0 ? 1 : Math.max(0, random.nextDouble(lightest, 2)))
                    .toArray(),
            !regression && random.nextInt(3) == 0);
    // Shards are unequal and now and then empty. Half the cases scatter them over the rows.
    IntStream owners = random.ints(caseSize.rows(), 0, caseSize.agents());
    return LinearProblem.of(
            loss,
            mayBeFlat && !stronglyConvex && random.nextInt(5) == 0
                ? 0
                : random.nextDouble(0.01, 0.5),
            features,
            labels,
            (random.nextBoolean() ? owners.sorted() : owners).toArray(),
            caseSize.agents())
        .with(weighting, free && (regression || allClasses));
  }

  /**
   * The classes fall on both sides of the kernels' tiles of four and five, unless that takes long.
   */
  private RowLoss loss(CaseSize caseSize) {
    String name = losses.get(random.nextInt(losses.size()));
    boolean few = caseSize.features() > 200 || caseSize.rows() > 200 || random.nextBoolean();
    int classes = few ? random.nextInt(2, 4) : random.nextInt(4, 12);
    return new RowLoss(name, name.equals("softmax") ? classes : 1, random.nextDouble(0.2, 2));
  }

  private double storable(Storage storage) {
    return switch (storage) {
      case UNSIGNED_BYTE -> random.nextInt(256);
      case FLOAT -> (float) random.nextGaussian();
      case DOUBLE -> random.nextGaussian();
    };
  }

  private int[] blockSizes(int width, int blocks) {
    int[] cuts =
        IntStream.concat(
                IntStream.of(0, width),
                IntStream.generate(() -> random.nextInt(1, width)).distinct().limit(blocks - 1L))
            .sorted()
            .toArray();
    return IntStream.range(0, blocks).map(l -> cuts[l + 1] - cuts[l]).toArray();
  }

  private int[][] blocks(Definition method, CaseSize caseSize) {
    boolean cyclic = method.sendsBlocks() && random.nextBoolean();
    return Stream.generate(() -> random.ints(caseSize.agents(), 0, caseSize.blocks()).toArray())
        .limit(method.takes(Feature.BLOCKS) && !cyclic ? caseSize.iterations() + 1 : 0)
        .toArray(int[][]::new);
  }

  private int[][][] batches(CaseSize caseSize, LinearProblem problem) {
    List<int[]> shards = IntStream.range(0, caseSize.agents()).mapToObj(problem::rowsOf).toList();
    return Stream.generate(
            () -> shards.stream().map(rows -> batch(rows, caseSize.batch())).toArray(int[][]::new))
        .limit(caseSize.batch() > 0 ? caseSize.iterations() + 1 : 0)
        .toArray(int[][][]::new);
  }

  private int[] batch(int[] rows, int size) {
    return rows.length == 0 ? rows : random.ints(size, 0, rows.length).map(r -> rows[r]).toArray();
  }

  private int[][] contacts(Definition method, CaseSize caseSize, Mixing mixing) {
    return random
        .ints(method.contactSize() > 0 ? caseSize.iterations() : 0, 0, caseSize.agents())
        .mapToObj(
            i ->
                method.contactSize() == 2
                    ? new int[] {i, listener(mixing.x(0), i, i)}
                    : new int[] {i, listener(mixing.x(0), i, -1), listener(mixing.y(0), i, -1)})
        .toArray(int[][]::new);
  }

  private int listener(double[][] weights, int caller, int nobody) {
    int[] hearing =
        IntStream.range(0, weights.length).filter(j -> weights[j][caller] > 0).toArray();
    int picked = hearing[random.nextInt(hearing.length)];
    return picked == caller ? nobody : picked;
  }
}
