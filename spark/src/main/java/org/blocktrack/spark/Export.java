package org.blocktrack.spark;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.model.Model;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.ClassList;
import org.blocktrack.model.internal.data.LabelMapping;
import org.blocktrack.model.internal.data.OneHot;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;
import org.blocktrack.model.internal.rows.Label;

/** Turns MLlib's coefficients into a Blocktrack model. */
final class Export {
  /**
   * A model file holds no infinity, which is the intercept of a class that is certain or never
   * seen.
   */
  private static final double CERTAIN = 1e100;

  private Export() {}

  /** The coefficients are one output's after another. */
  static Model of(boolean classifies, double[] coefficients, double[] intercepts) {
    int outputs = intercepts.length;
    int features = coefficients.length / outputs;
    double[] weights = new double[outputs * (features + 1)];
    for (int k = 0; k < outputs; k++) {
      System.arraycopy(coefficients, k * features, weights, k * (features + 1), features);
      weights[k * (features + 1) + features] = Math.clamp(intercepts[k], -CERTAIN, CERTAIN);
    }
    ClassLabels labels =
        !classifies
            ? null
            : outputs == 1
                ? new LabelMapping(List.of(Label.of(1)), List.of(Label.of(0)), false)
                : new ClassList(IntStream.range(0, outputs).mapToObj(Label::of).toList());
    var steps =
        new Preprocessing(features, 1, null, OneHot.NONE, 1, null, true, labels, null, null);
    try {
      var file = new ByteArrayOutputStream();
      ModelFile.write(
          new FittedModel(
              LossFunction.of(!classifies ? "squared" : outputs == 1 ? "logistic" : "softmax"),
              0,
              steps,
              weights),
          file);
      return Model.load(new ByteArrayInputStream(file.toByteArray()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
