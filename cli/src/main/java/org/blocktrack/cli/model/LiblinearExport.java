package org.blocktrack.cli.model;

import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.stream.Collectors;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.data.ClassLabels;
import org.blocktrack.model.internal.data.LabelMapping;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;

/** A model in LIBLINEAR's format, under the name of a solver that predicts in the same way. */
public final class LiblinearExport {
  private LiblinearExport() {}

  /** Refuses a model that LIBLINEAR would not apply alike. It needs no weights to tell. */
  public static void check(LossFunction loss, Preprocessing steps) {
    String mend = "; leave out --export-liblinear, and save the model with --model";
    if (steps.hasOneHot()) {
      throw new BadInputException("LIBLINEAR's format has no one-hot columns" + mend);
    }
    if (steps.offset().exists() || loss.mean(0) != 0) {
      throw new BadInputException(
          "LIBLINEAR's format has no offsets and no Poisson regression" + mend);
    }
    ClassLabels labels = steps.labels();
    if (labels != null && ModelFile.firstVersionWith(loss) > 1 && !areWhole(labels.names())) {
      throw new BadInputException(
          "LIBLINEAR's labels are whole numbers, so it would lose the labels "
              + MessageText.list(labels.names())
              + mend);
    }
  }

  public static void write(FittedModel model, OutputStream out) throws IOException {
    ClassLabels labels = model.preprocessing().labels();
    double[][] vectors = vectors(model);
    int features = model.preprocessing().features();
    Writer text = new OutputStreamWriter(out, StandardCharsets.US_ASCII);
    text.write("solver_type " + solver(model) + "\nnr_class " + Math.max(2, vectors.length) + "\n");
    if (labels != null) {
      List<Label> names = (areWhole(labels.names()) ? labels : LabelMapping.SIGNS).names();
      // Of two labels, LIBLINEAR predicts the first above margin 0.
      text.write(
          (names.size() == 2 ? names.reversed() : names)
              .stream().map(Label::toString).collect(Collectors.joining(" ", "label ", "\n")));
    }
    text.write("nr_feature " + features + "\nbias " + (vectors[0].length > features ? 1 : -1));
    text.write("\nw\n");
    for (int feature = 0; feature < vectors[0].length; feature++) {
      for (double[] vector : vectors) {
        // Readers of the format end a weight at a space.
        text.write(vector[feature] + " ");
      }
      text.write("\n");
    }
    text.flush();
  }

  /** Softmax over two classes is the logistic model of the difference of their vectors. */
  private static double[][] vectors(FittedModel model) {
    double[][] raw = model.rawWeights();
    if (raw.length != 2) {
      return raw;
    }
    for (int k = 0; k < raw[1].length; k++) {
      raw[1][k] -= raw[0][k];
    }
    return new double[][] {raw[1]};
  }

  private static String solver(FittedModel model) {
    Preprocessing steps = model.preprocessing();
    if (model.loss().givesProbabilities()) {
      // Under L2R_LR, it would print probabilities of one class against the rest.
      return steps.outputs() <= 2 ? "L2R_LR" : "MCSVM_CS";
    }
    return steps.labels() == null ? "L2R_L2LOSS_SVR" : "L2R_L2LOSS_SVC";
  }

  private static boolean areWhole(List<Label> labels) {
    return labels.stream().allMatch(label -> (int) label.value() == label.value());
  }
}
