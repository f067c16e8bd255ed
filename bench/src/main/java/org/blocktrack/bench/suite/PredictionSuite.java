package org.blocktrack.bench.suite;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.model.Model;
import org.blocktrack.model.Prediction;
import org.blocktrack.model.Table;
import org.blocktrack.model.Trainer;

/** One row at a time through a fitted model, as a service would score it. */
final class PredictionSuite {
  private static final int FEATURES = 100;
  private static final int ROWS = 64;

  private PredictionSuite() {}

  static Suite suite() {
    RowGroup group =
        RowGroup.of(
            "100 numbers",
            RowSpec.of("logistic", _ -> predicting(trainer("logistic"), 2)),
            RowSpec.of(
                "logistic, standardized", _ -> predicting(trainer("logistic").standardize(), 2)),
            RowSpec.of("softmax of 10 classes", _ -> predicting(trainer("softmax"), 10)));
    return new Suite(
        "predictions",
        "A prediction of one row",
        "Its margins and its label, into a reused prediction.",
        1,
        10,
        List.of(group));
  }

  private static Trainer trainer(String loss) {
    return new Trainer(LossFunction.of(loss)).intercept().iterations(10);
  }

  private static TimedStep predicting(Trainer trainer, int classes) {
    var random = new SplittableRandom(1);
    double[][] rows =
        Stream.generate(() -> random.doubles(FEATURES).toArray())
            .limit(ROWS)
            .toArray(double[][]::new);
    Model model =
        trainer
            .fit(
                Table.dense(rows)
                    .labels(IntStream.range(0, ROWS).mapToDouble(row -> row % classes).toArray()))
            .model();
    Prediction reused = model.predict(rows[0]);
    String[] labels = new String[ROWS];
    return TimedStep.of(
        () -> {
          int row = random.nextInt(ROWS);
          labels[row] = model.predict(rows[row], reused).label();
        });
  }
}
