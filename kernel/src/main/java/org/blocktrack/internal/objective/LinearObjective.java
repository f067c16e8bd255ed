package org.blocktrack.internal.objective;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.gradient.Intercepts;
import org.blocktrack.internal.gradient.LinearModel;
import org.blocktrack.internal.gradient.RowWeights;
import org.blocktrack.internal.gradient.Shards;
import org.blocktrack.internal.loss.Loss;
import org.blocktrack.internal.memory.Layout;
import org.blocktrack.internal.memory.Rows;
import org.blocktrack.internal.memory.Stride;
import org.jspecify.annotations.Nullable;

/**
 * A built-in linear model, with the rows dealt out by owners, by sizes, or else evenly.
 *
 * @param weights null if the host gave none
 * @param balance by what the weights of each class are divided
 */
public record LinearObjective(
    Rows data,
    Loss loss,
    double mu,
    int @Nullable [] owners,
    int @Nullable [] sizes,
    double @Nullable [] weights,
    Balance balance,
    boolean freeIntercept,
    Layout layout)
    implements SmoothObjective {

  /** What counts as the size of a class. */
  public enum Balance {
    NONE,
    BY_WEIGHT,

    /** As release 1.1.0 had it, for its checkpoints. */
    BY_ROWS
  }

  public LinearObjective(Rows data, Loss loss, double mu) {
    this(
        data,
        loss,
        mu,
        null,
        null,
        null,
        Balance.NONE,
        false,
        new Layout(loss.margins(), data.features(), false));
  }

  public LinearObjective withOwners(int[] given) {
    requireOneARow(given.length, "owners");
    return dealtOut(given.clone(), null);
  }

  public LinearObjective withShardSizes(int[] given) {
    Require.that(
        Arrays.stream(given).allMatch(size -> size >= 0)
            && Arrays.stream(given).asLongStream().sum() == data.count(),
        "The shard sizes must not be negative, and must sum to the " + data.count() + " rows.");
    return dealtOut(null, given.clone());
  }

  public LinearObjective withRowWeights(double[] given) {
    double[] copy = given.clone();
    requireOneARow(copy.length, "weights");
    for (int row = 0; row < copy.length; row++) {
      if (!(copy[row] >= 0 && Double.isFinite(copy[row]))) {
        Require.notNegative(copy[row], "The weight of row " + row);
      }
    }
    return weighed(copy, balance);
  }

  private void requireOneARow(int count, String what) {
    Require.that(
        count == data.count(),
        "There are " + count + " " + what + ". Give " + data.count() + ", one for each row.");
  }

  @Override
  public LinearObjective withMu(double other) {
    return new LinearObjective(
        data, loss, other, owners, sizes, weights, balance, freeIntercept, layout);
  }

  @Override
  public boolean sharesFeaturesWith(SmoothObjective other) {
    return other instanceof LinearObjective that
        && data.sharesFeaturesWith(that.data)
        && Arrays.equals(owners, that.owners)
        && Arrays.equals(sizes, that.sizes)
        && Arrays.equals(weights, that.weights)
        && balance == that.balance
        && (balance == Balance.NONE || data.labels().equals(that.data.labels()));
  }

  /** Whether nothing but μ may differ. */
  public boolean sharesLossesWith(SmoothObjective other) {
    return sharesFeaturesWith(other)
        && other instanceof LinearObjective that
        && data.labels().equals(that.data.labels())
        && freeIntercept == that.freeIntercept
        && (loss.equals(that.loss) || (!loss.mayChange() && loss.name().equals(that.loss.name())));
  }

  private LinearObjective dealtOut(int @Nullable [] toOwners, int @Nullable [] bySizes) {
    return new LinearObjective(
        data, loss, mu, toOwners, bySizes, weights, balance, freeIntercept, layout);
  }

  public LinearObjective weighed(double @Nullable [] byRow, Balance byClass) {
    return new LinearObjective(
        data, loss, mu, owners, sizes, byRow, byClass, freeIntercept, layout);
  }

  public LinearObjective withFreeIntercept() {
    return new LinearObjective(data, loss, mu, owners, sizes, weights, balance, true, layout);
  }

  /** Sparse rows then fill vector lanes with classes. Collective, since ranks exchange weights. */
  @Override
  public LinearObjective inFastestLayout(Exchange exchange) {
    boolean byFeature = loss.margins() > 1 && exchange.all(data.sparse());
    return new LinearObjective(
        data,
        loss,
        mu,
        owners,
        sizes,
        weights,
        balance,
        freeIntercept,
        new Layout(loss.margins(), data.features(), byFeature));
  }

  @Override
  public int features() {
    return data.features() * loss.margins();
  }

  @Override
  public List<Rows> rows() {
    return List.of(data);
  }

  @Override
  public Intercepts intercepts() {
    return freeIntercept ? new Intercepts(loss.margins(), layout) : Intercepts.NONE;
  }

  @Override
  public String kind() {
    return loss.name()
        + " with mu "
        + mu
        + " and scale "
        + data.scale()
        + (weights == null ? "" : ", weighted")
        + (balance == Balance.NONE ? "" : ", balanced")
        + (freeIntercept ? ", with a free intercept" : "");
  }

  @Override
  public LinearObjective balancingRows() {
    return balance == Balance.NONE ? this : weighed(weights, Balance.BY_ROWS);
  }

  @Override
  public Problem bind(Exchange exchange, int agents) {
    return new LinearProblem(model(exchange, agents), exchange, agents);
  }

  /** Collective. */
  public LinearModel model(Exchange exchange, int agents) {
    int first = exchange.firstAgent(exchange.rank(), agents);
    Shards shards = shards(first, exchange.localAgents(agents));
    double totalRows = exchange.sum(data.count());
    Require.that(totalRows > 0, "There are no rows. Give at least one.");
    RowWeights counts =
        weights == null
            ? RowWeights.EQUAL
            : RowWeights.of(weights.clone(), shards, exchange, agents);
    RowWeights rowWeights =
        balance == Balance.NONE
            ? counts
            : RowWeights.of(balanced(counts, shards, exchange, agents), shards, exchange, agents);
    if (freeIntercept && loss.givesProbabilities()) {
      requireEveryClass(sumByClass(rowWeights, shards, exchange, agents));
    }
    if (freeIntercept && loss.canRecede() && !loss.givesProbabilities()) {
      Require.that(
          sumByClass(rowWeights, shards, exchange, agents)[1] > 0,
          "Every label is 0, so a free intercept would fall without end. Give some row a count, or"
              + " let the intercept be penalised.");
    }
    return new LinearModel(
        data, loss.forSolver(), mu, shards, totalRows, rowWeights, counts, intercepts(), layout);
  }

  /** Collective. */
  private double[] balanced(RowWeights counts, Shards shards, Exchange exchange, int agents) {
    boolean byRows = balance == Balance.BY_ROWS;
    double[] classSizes = sumByClass(byRows ? RowWeights.EQUAL : counts, shards, exchange, agents);
    double[] own = new double[data.count()];
    Arrays.setAll(
        own,
        row -> {
          double weight = byRows && weights != null ? weights[row] : counts.at(row);
          return weight == 0 ? 0 : weight / classSizes[loss.classOf(data.label(row))];
        });
    return own;
  }

  /** Collective. */
  private double[] sumByClass(RowWeights ofRows, Shards shards, Exchange exchange, int agents) {
    double[][] sums = new double[shards.agents()][Math.max(2, loss.margins())];
    for (int agent = 0; agent < sums.length; agent++) {
      for (int position = 0; position < shards.size(agent); position += Stride.of(1)) {
        int row = shards.row(agent, position);
        sums[agent][loss.classOf(data.label(row))] += ofRows.at(row);
      }
    }
    return exchange.sumOverAgents(sums, agents);
  }

  private void requireEveryClass(double[] classWeights) {
    for (int index = 0; index < classWeights.length; index++) {
      if (classWeights[index] == 0) {
        throw new IllegalArgumentException(
            "No row of positive weight has the label "
                + (loss.margins() > 1 ? index : 2 * index - 1)
                + ", so a free intercept would run off to infinity. Give every class some weight,"
                + " or let the intercept be penalised.");
      }
    }
  }

  private Shards shards(int first, int local) {
    if (owners != null) {
      return Shards.ofOwners(owners, first, local);
    }
    if (sizes != null) {
      Require.that(
          sizes.length == local,
          "There are "
              + sizes.length
              + " shard sizes. Give "
              + local
              + ", one for each agent here.");
      return Shards.ofSizes(sizes);
    }
    Blocks even = Blocks.even(data.count(), local);
    return Shards.ofSizes(IntStream.range(0, local).map(even::length).toArray());
  }
}
