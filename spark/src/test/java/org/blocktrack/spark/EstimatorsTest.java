package org.blocktrack.spark;

import static org.apache.spark.sql.functions.expr;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.Pipeline;
import org.apache.spark.ml.PipelineModel;
import org.apache.spark.ml.PipelineStage;
import org.apache.spark.ml.Transformer;
import org.apache.spark.ml.evaluation.BinaryClassificationEvaluator;
import org.apache.spark.ml.linalg.Vector;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.ml.tuning.CrossValidator;
import org.apache.spark.ml.tuning.CrossValidatorModel;
import org.apache.spark.ml.tuning.ParamGridBuilder;
import org.apache.spark.ml.util.GeneralMLWriter;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskStart;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(300)
class EstimatorsTest {
  private static final SparkSession SPARK = Frames.session("local[2]").getOrCreate();

  @AfterAll
  static void stop() {
    SPARK.stop();
  }

  @ParameterizedTest
  @CsvSource({
    "2, regParam=0.0",
    "2, regParam=0.02 weightCol=weight",
    "2, regParam=0.02 elasticNetParam=1.0 standardization=false",
    "2, regParam=0.02 fitIntercept=false standardization=false",
    "2, regParam=0.02 family=multinomial",
    "3, regParam=0.0 weightCol=weight",
    "3, regParam=0.02 elasticNetParam=0.5 fitIntercept=false",
    "0, regParam=0.3 weightCol=weight",
    "0, regParam=0.3 weightCol=weight solver=l-bfgs",
    "0, regParam=0.3 elasticNetParam=0.5 standardization=false",
    "0, regParam=0.3 elasticNetParam=0.5 fitIntercept=false"
  })
  void theOptimumIsMllibs(int classes, String settings) {
    Frames.assertLikeMllib(Frames.rows(SPARK, classes, 2), classes > 0, settings);
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("blocktrack.seeds", 6));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void alsoWithRandomSettingsAndTinyPenalties(int seed) {
    var random = new SplittableRandom(seed);
    int classes = 2 * random.nextInt(2);
    Frames.assertLikeMllib(
        Frames.rows(SPARK, classes, 1 + random.nextInt(2)),
        classes > 0,
        "regParam=%s elasticNetParam=%s standardization=%s fitIntercept=%s%s"
            .formatted(
                Math.pow(10, -random.nextDouble(9)),
                random.nextInt(3) / 2.0,
                random.nextBoolean(),
                random.nextBoolean(),
                random.nextBoolean() ? " weightCol=weight" : ""));
  }

  /** Release 1.2.0 saved these, and they must never be saved again. */
  @Test
  void aReleasedPipelineLoads() {
    Transformer[] models = PipelineModel.load("src/test/resources/released-1.2").stages();
    var logistic = (LogisticRegressionModel) models[0];
    var linear = (LinearRegressionModel) models[1];
    Vector row = Vectors.dense(10, 1, 5, 2, 0, 0.1);
    assertEquals(0.28942481798420333, logistic.predictProbability(row).apply(2), 1e-12);
    assertEquals(4.358020691318088E-9, logistic.getGapBound());
    assertEquals(0.9196662383196545, linear.predict(row), 1e-12);
    LogisticRegression estimator =
        LogisticRegression.load("src/test/resources/released-1.2/estimator");
    assertEquals("ring", estimator.getOrDefault(estimator.graph()));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a9a", "abalone.trn.bz2", "mnist"})
  @Tag("slow")
  @Timeout(3000)
  void alsoOnPublicData(String name, @TempDir Path folder) throws IOException {
    new PublicSets(SPARK, PublicSets.shared(), folder)
        .assertLikeMllib(name, Boolean.getBoolean("blocktrack.allSettings"));
  }

  @Test
  void partitionsMayBeManyEmptyOrOne() {
    Dataset<Row> rows = Frames.rows(SPARK, 3, 9);
    var estimator = new LogisticRegression().setRegParam(0.01).setTol(1e-14);
    double[] expected = Frames.numbers(estimator.fit(rows.coalesce(1)));
    assertArrayEquals(
        expected, Frames.numbers(estimator.fit(rows.union(rows.filter("label > 5")))), 1e-6);
    Dataset<Row> few = rows.filter("weight = 3 and label < 2").coalesce(1);
    assertArrayEquals(
        Frames.numbers(estimator.fit(few)),
        Frames.numbers(estimator.fit(few.union(rows.filter("label > 5")))),
        1e-6);
  }

  @Test
  void labelsMayLackAClassOrBeConstant() {
    Dataset<Row> rows = Frames.rows(SPARK, 3, 1);
    LogisticRegressionModel model = new LogisticRegression().fit(rows.filter("label != 1"));
    Vector row = rows.first().getAs("features");
    assertEquals(0, model.predictProbability(row).apply(1));
    assertEquals(
        model.predictProbability(row).apply(2),
        model.toBlocktrack().predict(row.toArray()).probability(2),
        1e-12);
    assertEquals(1, new LogisticRegression().fit(rows.filter("label = 1")).predict(row));
    assertEquals(2, new LinearRegression().fit(rows.filter("label = 2")).predict(row));
  }

  @Test
  void theOnlyClassOfAMultinomialModelSurvivesSavingAndExport(@TempDir Path folder)
      throws IOException {
    Dataset<Row> rows = Frames.rows(SPARK, 3, 1).filter("label = 0");
    LogisticRegressionModel model = new LogisticRegression().setFamily("multinomial").fit(rows);
    model.write().overwrite().save(folder.toString());
    Vector row = rows.first().getAs("features");
    assertEquals(0, LogisticRegressionModel.load(folder.toString()).predict(row));
    assertEquals("0", model.toBlocktrack().predict(row.toArray()).label());
  }

  @Test
  void aRegressionOverwritesWithPmml(@TempDir Path folder) throws IOException {
    LinearRegressionModel model = new LinearRegression().fit(Frames.rows(SPARK, 0, 1));
    ((GeneralMLWriter) model.write().overwrite()).format("pmml").save(folder.toString());
    assertTrue(Files.readString(folder.resolve("part-00000")).contains("<PMML"));
  }

  @Test
  void drbsgtRunsThereToo() {
    Dataset<Row> rows = Frames.rows(SPARK, 2, 2);
    var estimator = new LogisticRegression().setRegParam(0.1).setFitIntercept(false);
    double optimum = estimator.fit(rows).summary().objectiveHistory()[0];
    LogisticRegressionModel model =
        estimator.setMethod("drbsgt").setGraph("ring").setTol(1e-2).setMaxIter(10_000).fit(rows);
    double gap = model.summary().objectiveHistory()[0] - optimum;
    assertTrue(
        gap > 1e-9 && gap <= model.getGapBound() && model.getGapBound() < 1e-2,
        gap + " " + model.getGapBound());
  }

  @Test
  void theyWorkInPipelinesAndAreSaved(@TempDir Path folder) throws IOException {
    Dataset<Row> rows = Frames.rows(SPARK, 2, 1);
    LogisticRegression logistic = new LogisticRegression().setThreshold(0.3).setMethod("newton");
    var pipeline =
        new Pipeline()
            .setStages(
                new PipelineStage[] {logistic, new LinearRegression().setPredictionCol("fitted")});
    CrossValidatorModel tuned =
        new CrossValidator()
            .setEstimator(pipeline)
            .setNumFolds(2)
            .setEvaluator(new BinaryClassificationEvaluator())
            .setEstimatorParamMaps(
                new ParamGridBuilder()
                    .addGrid(logistic.regParam(), new double[] {0.01, 10})
                    .build())
            .fit(rows);
    tuned.save(folder.resolve("tuned").toString());
    CrossValidatorModel loaded = CrossValidatorModel.load(folder.resolve("tuned").toString());
    assertEquals(
        tuned.transform(rows).select("prediction").collectAsList(),
        loaded.transform(rows).select("prediction").collectAsList());
    assertEquals(
        List.of("rawPrediction", "probability", "prediction", "fitted"),
        List.of(loaded.transform(rows).columns()).subList(3, 7));
    var stage = (LogisticRegression) ((Pipeline) loaded.getEstimator()).getStages()[0];
    assertEquals("newton", stage.getOrDefault(stage.method()));
    var before = (LogisticRegressionModel) ((PipelineModel) tuned.bestModel()).stages()[0];
    var after = (LogisticRegressionModel) ((PipelineModel) loaded.bestModel()).stages()[0];
    assertEquals(before.getGapBound(), after.getGapBound());
    var linear = (LinearRegressionModel) ((PipelineModel) tuned.bestModel()).stages()[1];
    assertArrayEquals(Frames.numbers(before), Frames.numbers(after));
    assertArrayEquals(
        Frames.numbers(linear),
        Frames.numbers((Model<?>) ((PipelineModel) loaded.bestModel()).stages()[1]));
    assertTrue(before.summary().accuracy() > 0.6 && linear.summary().r2() > 0.2);
    Vector row = rows.first().getAs("features");
    assertEquals(
        after.predictProbability(row).apply(1),
        after.toBlocktrack().predict(row.toArray()).probability(1),
        1e-12);
    assertEquals(linear.predict(row), linear.toBlocktrack().predict(row.toArray()).mean(), 1e-12);
  }

  private static void assertRefused(String words, Estimator<?> estimator, Dataset<Row> rows) {
    String message =
        assertThrows(IllegalArgumentException.class, () -> estimator.fit(rows)).getMessage();
    assertTrue(message.contains(words), message);
  }

  @Test
  void badInputGetsOneClearError() {
    Dataset<Row> rows = Frames.rows(SPARK, 3, 2);
    assertRefused(
        "A label is -1.0", new LogisticRegression(), rows.withColumn("label", expr("label - 1")));
    assertRefused(
        "A label is null",
        new LinearRegression(),
        rows.withColumn("label", expr("nullif(label, 2)")));
    assertRefused(
        "features is null",
        new LinearRegression(),
        rows.withColumn("features", expr("if(label = 2, null, features)")));
    assertRefused("no row", new LinearRegression(), rows.filter("label > 5"));
    assertRefused("takes two classes", new LogisticRegression().setFamily("binomial"), rows);
    assertRefused("the loss huber", new LinearRegression().setLoss("huber"), rows);
    assertRefused(
        "lowerBoundsOnIntercepts",
        new LogisticRegression().setLowerBoundsOnIntercepts(Vectors.dense(0)),
        rows);
    assertRefused("no graph 'web'", new LogisticRegression().setGraph("web"), rows);
    Vector wide = Vectors.sparse(200_000_000, new int[] {1}, new double[] {1});
    List<Row> huge =
        DoubleStream.of(0, 1, 2, 3, 4, 5)
            .mapToObj(label -> RowFactory.create(label, 1.0, wide))
            .toList();
    assertRefused(
        "memory",
        new LogisticRegression().setRegParam(1).setStandardization(false),
        SPARK.createDataFrame(huge, Frames.SCHEMA));
  }

  @Test
  void aCancelledFitFreesItsSlots() throws Exception {
    var begun = new CountDownLatch(4);
    SPARK
        .sparkContext()
        .addSparkListener(
            new SparkListener() {
              @Override
              public void onTaskStart(SparkListenerTaskStart start) {
                begun.countDown();
              }
            });
    Dataset<Row> rows = Frames.rows(SPARK, 2, 2);
    var endless =
        CompletableFuture.supplyAsync(
            () ->
                new LogisticRegression()
                    .setRegParam(0.1)
                    .setMethod("drbsgt")
                    .setTol(0)
                    .setMaxIter(Integer.MAX_VALUE)
                    .fit(rows));
    begun.await();
    Thread.sleep(3000);
    SPARK.sparkContext().cancelAllJobs();
    assertTrue(
        assertThrows(ExecutionException.class, endless::get).getMessage().contains("cancel"));
    assertTrue(new LogisticRegression().setRegParam(0.1).fit(rows).getGapBound() < 1e-6);
  }

  @Test
  void withoutAPenaltyEveryMethodGivesAConstantFeatureNoWeight() {
    List<Row> rows =
        IntStream.range(0, 40)
            .mapToObj(row -> RowFactory.create(3.0 + row % 5, 1.0, Vectors.dense(row % 5 - 2, 2)))
            .toList();
    LinearRegressionModel model =
        new LinearRegression()
            .setMethod("extra")
            .setMaxIter(2000)
            .fit(SPARK.createDataFrame(rows, Frames.SCHEMA));
    assertEquals(0, model.coefficients().apply(1));
    assertEquals(5, model.intercept(), 1e-3);
  }
}
