package org.blocktrack.cli.model;

import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import org.blocktrack.cli.data.LabelMapping;
import org.blocktrack.cli.data.format.Label;

/** A model in other tools' formats. */
final class Exports {
  private static final int NPY_PREFIX_BYTES = 10;
  private static final int NPY_HEADER_BYTES = 128;

  private Exports() {}

  static void liblinear(Model model, OutputStream out) throws IOException {
    LabelMapping labels = model.preprocessing().labels();
    double[] weights = model.rawWeights();
    int features = model.preprocessing().features();
    String solver =
        model.loss().equals(Model.LOGISTIC)
            ? "L2R_LR"
            : labels == null ? "L2R_L2LOSS_SVR" : "L2R_L2LOSS_SVC";
    Writer text = new OutputStreamWriter(out, StandardCharsets.US_ASCII);
    text.write("solver_type " + solver + "\nnr_class 2\n");
    if (labels != null) {
      // LIBLINEAR knows only whole numbers as labels, and predicts the first above margin 0.
      boolean whole = isInt(labels.nameOf(true)) && isInt(labels.nameOf(false));
      text.write(
          whole ? "label " + labels.nameOf(true) + " " + labels.nameOf(false) : "label 1 -1");
      text.write("\n");
    }
    text.write("nr_feature " + features + "\nbias " + (weights.length > features ? 1 : -1));
    text.write("\nw\n");
    for (double weight : weights) {
      // Readers of the format end a weight at a space.
      text.write(weight + " \n");
    }
    text.flush();
  }

  private static boolean isInt(Label label) {
    return (int) label.value() == label.value();
  }

  static void npy(double[] vector, OutputStream out) throws IOException {
    String header = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + vector.length + ",), }";
    int length = NPY_HEADER_BYTES - NPY_PREFIX_BYTES;
    var data = new DataOutputStream(out);
    data.writeBytes("\u0093NUMPY\1\0");
    data.writeShort(Short.reverseBytes((short) length));
    data.writeBytes(header + " ".repeat(length - header.length() - 1) + "\n");
    for (double value : vector) {
      data.writeLong(Long.reverseBytes(Double.doubleToLongBits(value)));
    }
  }
}
