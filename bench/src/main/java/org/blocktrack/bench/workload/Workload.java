package org.blocktrack.bench.workload;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import org.blocktrack.Engine;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.blocktrack.Storage;
import org.blocktrack.internal.memory.Rows;

/**
 * Logistic regression by DRBSGT with a stable constant step.
 *
 * @param settings applied to the solver's builder last
 */
public record Workload(
    DataSpec.Logistic data,
    Network network,
    int blocks,
    int batch,
    Precision precision,
    UnaryOperator<SolverBuilder> settings) {
  public static final double MU = 0.1;

  public static final Workload A = dense(5, 784, 50_000, 14);
  public static final Workload B5 = dense(5, 10_000, 10_000, 100);
  public static final Workload B10 = dense(10, 10_000, 10_000, 100);

  /** Stays in cache. */
  public static final Workload C = dense(5, 128, 1_000, 4);

  /** The same with a width that is no multiple of any vector. */
  public static final Workload C101 = dense(5, 101, 1_000, 4);

  /** Sparse rows like those of a text collection. */
  public static final Workload S = sparse(5, 8_192, 50_000, 48, 16).on(Engine.EAGER);

  /** Bound by mixing, which dense rows in batches of 100 never are. */
  public static final Workload D = sparse(256, 32_768, 51_200, 8, 128).on(Engine.EAGER);

  /** The step times an agent's smoothness: well inside every method's limit on a ring. */
  private static final double GAIN = 0.05;

  /** Wider problems start from 0, as placing their state takes seconds. No peer runs them. */
  private static final int WIDEST_PLACED = 65_536;

  public static Workload dense(int agents, int features, int rows, int blocks) {
    return sparse(agents, features, rows, 0, blocks);
  }

  public static Workload sparse(int agents, int features, int rows, int entries, int blocks) {
    DataSpec.Logistic data = new DataSpec.Gaussian(rows, features, entries, Storage.FLOAT);
    return new Workload(data, Network.ring(agents), blocks, 100, Precision.FLOAT, same -> same);
  }

  /** Generated rows follow the state into the other precision. */
  public Workload in(Precision other) {
    DataSpec.Logistic stored =
        data instanceof DataSpec.Gaussian(int rows, int features, int entries, _)
            ? new DataSpec.Gaussian(rows, features, entries, Storage.valueOf(other.name()))
            : data;
    return new Workload(stored, network, blocks, batch, other, settings);
  }

  public Workload over(DataSpec.Logistic other) {
    return new Workload(other, network, blocks, batch, precision, settings);
  }

  public Workload on(Network other) {
    return new Workload(data, other, blocks, batch, precision, settings);
  }

  public Workload on(Engine engine) {
    return with(builder -> builder.engine(engine));
  }

  public Workload withBlocks(int count) {
    return new Workload(data, network, count, batch, precision, settings);
  }

  public Workload withBatch(int rows) {
    return new Workload(data, network, blocks, rows, precision, settings);
  }

  public Workload dsgt() {
    return withBlocks(1).with(builder -> builder.method(Method.DSGT));
  }

  public Workload withThreads(int most) {
    return with(builder -> builder.threads(most));
  }

  public Workload with(UnaryOperator<SolverBuilder> more) {
    return new Workload(
        data, network, blocks, batch, precision, builder -> more.apply(settings.apply(builder)));
  }

  public int agents() {
    return network.agents();
  }

  public double step() {
    return GAIN * agents() / (MU + data.smoothness(batch));
  }

  /** Not 0, from where a sparse gradient would spread round a long ring as subnormals. */
  public static double[] start(int agent, int features) {
    SplittableRandom random = new SplittableRandom(agent);
    double[] point = new double[features];
    Arrays.setAll(point, _ -> (random.nextFloat() - 0.5f) / 64);
    return point;
  }

  public Solver build(DataCache cache) {
    Samples samples = cache.samples(data);
    return build(Objective.logistic(samples, MU), samples.features());
  }

  /** The same settings on another objective. */
  public Solver build(Objective objective, int features) {
    SolverBuilder builder =
        Solver.builder(objective, network)
            .blocks(blocks)
            .batch(batch)
            .precision(precision)
            .steps(Steps.constant(step()));
    if (features <= WIDEST_PLACED) {
      builder.start(agent -> start(agent, features));
    }
    return settings.apply(builder).build();
  }

  /** The bytes of the rows that an iteration draws. */
  public double rowBytes(DataCache cache) {
    Rows rows = Internals.rows(cache.samples(data));
    double entry = rows.element().bytes() + (rows.sparse() ? Integer.BYTES : 0);
    return entry * rows.entries() / rows.count() * agents() * batch;
  }

  /** The bytes of reading and writing X and Y once. */
  public double stateBytes(DataCache cache) {
    return 4.0 * agents() * cache.samples(data).features() * realBytes();
  }

  public int realBytes() {
    return precision == Precision.FLOAT ? Float.BYTES : Double.BYTES;
  }
}
