package org.blocktrack.spark;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.spark.ml.Model;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Times both libraries to a gap of 1e-6, and counts the bytes of task results that reach the
 * driver. Its arguments are the folder of public data, and the problems.
 */
public final class Race {
  private static final double GAP = 1e-6;
  private static final int TURNS = Integer.getInteger("turns", 3);

  private final SparkSession spark =
      Frames.session("local[2]").config("spark.driver.maxResultSize", 0).getOrCreate();
  private final AtomicLong toDriver = new AtomicLong();

  private Race() {
    spark
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskEnd(SparkListenerTaskEnd end) {
                toDriver.addAndGet(end.taskMetrics().resultSize());
              }
            });
  }

  public static void main(String[] args) throws Exception {
    var race = new Race();
    var sets = new PublicSets(race.spark, Path.of(args[0]), Path.of("target", "race"));
    for (String name : List.of(args).subList(1, args.length)) {
      switch (name) {
        case "a9a" ->
            race.run(
                name,
                sets.libsvm(name, true),
                "regParam=" + 1.0 / 32_561 + " standardization=false fitIntercept=false");
        case "mnist" -> race.run(name, sets.mnist(60_000), "regParam=0.001");
        default -> race.run(name, sets.wide(200_000, 5_000_000), "regParam=0.001");
      }
    }
    race.spark.stop();
  }

  private static double[] history(Model<?> model) {
    return ((org.apache.spark.ml.classification.LogisticRegressionModel) model)
        .summary()
        .objectiveHistory();
  }

  /**
   * MLlib gets just the iterations that meet the gap and its fastest size of blocks, while we must
   * prove it.
   */
  private void run(String name, Dataset<Row> rows, String settings) throws Exception {
    double optimum =
        history(time(name + ": the optimum", true, settings + " tol=1e-9 maxIter=5000", rows))[0];
    double[] history =
        history(time(name + ": MLlib's search", false, settings + " tol=1e-8 maxIter=1000", rows));
    int iterations =
        IntStream.range(0, history.length)
            .filter(k -> history[k] - optimum <= GAP)
            .findFirst()
            .orElseThrow();
    String blocks = "";
    double quickest = Double.POSITIVE_INFINITY;
    for (String size : List.of("0.25", "1.0", "16.0")) {
      String trial = " maxBlockSizeInMB=" + size;
      long start = System.nanoTime();
      time(
          name + ": MLlib with" + trial,
          false,
          settings + trial + " tol=0.0 maxIter=" + iterations / 4,
          rows);
      double nanos = (double) (System.nanoTime() - start);
      blocks = nanos < quickest ? trial : blocks;
      quickest = Math.min(quickest, nanos);
    }
    for (int turn = 0; turn < TURNS; turn++) {
      time(name + ": Blocktrack", true, settings + " maxIter=5000 tol=" + GAP / optimum, rows);
      time(
          name + ": MLlib, " + iterations + " iterations",
          false,
          settings + blocks + " tol=0.0 maxIter=" + iterations,
          rows);
    }
    rows.unpersist();
  }

  private Model<?> time(String what, boolean ours, String settings, Dataset<Row> rows)
      throws Exception {
    spark.sparkContext().listenerBus().waitUntilEmpty();
    toDriver.set(0);
    long start = System.nanoTime();
    Model<?> model = Frames.with(ours ? Frames.ours(true) : Frames.mllib(true), settings).fit(rows);
    double seconds = (System.nanoTime() - start) / 1e9;
    spark.sparkContext().listenerBus().waitUntilEmpty();
    double[] history = history(model);
    System.out.printf(
        "%s: %.2f s, %,d bytes to the driver, objective %.9f%n",
        what, seconds, toDriver.get(), history[history.length - 1]);
    return model;
  }
}
