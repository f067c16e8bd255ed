package org.blocktrack.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;

import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.Partitioner;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkException;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.ml.PredictorParams;
import org.apache.spark.ml.param.shared.HasWeightCol;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.catalyst.InternalRow;
import org.slf4j.LoggerFactory;
import scala.Function1;
import scala.Tuple2;
import scala.collection.Iterator;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * The driver's part of a fit, which is one job. Its first stage deals the rows out, since a barrier
 * stage must have no more tasks than slots, and cannot coalesce. The second is the barrier stage. A
 * third passes the result on, since Spark does not retry a barrier stage that ends a job.
 */
final class Stage {
  private Stage() {}

  private static final class Dealer extends Partitioner {
    private static final long serialVersionUID = 1;

    private final int tasks;

    Dealer(int tasks) {
      this.tasks = tasks;
    }

    @Override
    public int numPartitions() {
      return tasks;
    }

    @Override
    public int getPartition(Object key) {
      return Packer.taskOf((Long) key, tasks);
    }
  }

  private record Work(Settings settings)
      implements Function1<Iterator<Tuple2<Long, byte[]>>, Iterator<Object>>, Serializable {
    @Override
    public Iterator<Object> apply(Iterator<Tuple2<Long, byte[]>> blocks) {
      try {
        return CollectionConverters.asScala(
            Agent.run(settings, CollectionConverters.asJava(blocks)));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  static <E extends PredictorParams & HasWeightCol> Solution fit(
      E estimator, Dataset<?> data, Settings settings) {
    boolean weighted =
        estimator.isDefined(estimator.weightCol()) && !estimator.getWeightCol().isEmpty();
    JavaRDD<InternalRow> rows =
        data.select(
                col(estimator.getLabelCol()).cast("double"),
                weighted ? col(estimator.getWeightCol()).cast("double") : lit(1.0),
                col(estimator.getFeaturesCol()))
            .queryExecution()
            .toRdd()
            .toJavaRDD();
    SparkContext spark = rows.context();
    int slots =
        spark.maxNumConcurrentTasks(spark.resourceProfileManager().defaultResourceProfile());
    boolean classes = settings.classifies();
    RDD<Object> results =
        JavaPairRDD.fromJavaRDD(
                rows.mapPartitionsWithIndex(
                    (partition, own) -> new Packer(partition, own, classes), false))
            .partitionBy(new Dealer(Math.max(1, Math.min(slots, rows.getNumPartitions()))))
            .rdd()
            .barrier()
            .mapPartitions(new Work(settings), false, ClassTag.Object());
    List<Object> all = collect(results.toJavaRDD().repartition(1));
    for (Object result : all) {
      if (result instanceof String refusal) {
        throw new IllegalArgumentException(refusal);
      }
    }
    var solution = Solution.of((Object[]) all.getFirst());
    if (!solution.warning().isEmpty()) {
      LoggerFactory.getLogger(Stage.class).warn(solution.warning());
    }
    return solution;
  }

  private static List<Object> collect(JavaRDD<Object> results) {
    try {
      return results.collect();
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      if (e instanceof SparkException && e.getCause() instanceof IllegalArgumentException badRow) {
        throw new IllegalArgumentException(badRow.getMessage(), e);
      }
      throw e;
    }
  }
}
