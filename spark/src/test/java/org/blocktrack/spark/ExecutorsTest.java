package org.blocktrack.spark;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Two executors in JVMs of their own, which get Blocktrack by the one jar. */
@Timeout(600)
class ExecutorsTest {
  @Test
  void aKilledExecutorChangesNothing(@TempDir Path folder) throws Exception {
    Files.write(Path.of(System.getenv("SPARK_HOME"), "RELEASE"), new byte[0]);
    try (SparkSession spark =
        Frames.session("local-cluster[2,1,1024]")
            .config("spark.jars", System.getProperty("blocktrack.jar"))
            .config("spark.scheduler.minRegisteredResourcesRatio", 1)
            .config("spark.cores.max", 2)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .config("spark.executorEnv.JAVA_HOME", System.getProperty("java.home"))
            .getOrCreate()) {
      Dataset<Row> rows = Frames.rows(spark, 3, 5);
      var estimator =
          new LogisticRegression()
              .setRegParam(0.02)
              .setWeightCol("weight")
              .setMethod("drbsgt")
              .setTol(0)
              .setMaxIter(300);
      double[] undisturbed = Frames.numbers(estimator.fit(rows));
      var retries = new AtomicInteger();
      spark
          .sparkContext()
          .addSparkListener(
              new SparkListener() {
                @Override
                public void onStageSubmitted(SparkListenerStageSubmitted stage) {
                  retries.addAndGet(stage.stageInfo().attemptNumber());
                }
              });
      var disturbed = CompletableFuture.supplyAsync(() -> estimator.fit(rows));
      awaitALinkedExecutor().destroyForcibly();
      assertArrayEquals(undisturbed, Frames.numbers(disturbed.get()));
      assertTrue(retries.get() > 0);
      Frames.assertLikeMllib(rows, true, "regParam=0.02 elasticNetParam=0.5 weightCol=weight");
      for (String name : System.getProperty("blocktrack.executorSets", "").split(",", -1)) {
        if (!name.isEmpty()) {
          new PublicSets(spark, PublicSets.shared(), folder).assertLikeMllib(name, false);
        }
      }
    }
  }

  /** One that has the threads of a link is in the middle of a fit. */
  private static ProcessHandle awaitALinkedExecutor() throws InterruptedException {
    while (true) {
      Thread.sleep(100);
      for (ProcessHandle child : ProcessHandle.current().descendants().toList()) {
        try (Stream<Path> threads = Files.list(Path.of("/proc/" + child.pid() + "/task"))) {
          for (Path thread : threads.toList()) {
            if (Files.readString(thread.resolve("comm")).startsWith("blocktrack-to")) {
              return child;
            }
          }
        } catch (IOException ended) {
          // The next look will do.
        }
      }
    }
  }
}
