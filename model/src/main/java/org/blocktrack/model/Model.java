package org.blocktrack.model;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.blocktrack.AtomicFile;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;
import org.blocktrack.model.internal.fit.RowScorer;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;

/**
 * A fitted linear model with its preprocessing. It takes rows as the training data had them, and
 * gives the digits of {@code blocktrack predict}. It never changes, so any number of threads may
 * use it, and it needs no JVM flag.
 *
 * {@snippet :
 * Model model = Model.load(Path.of("model.json"));
 * String label = model.predict(Map.of("age", 54, "region", "north")).label();
 * }
 *
 * <p>A number is missing if it is NaN, or a mark that training named. The model then fills in its
 * mean if it was fitted to, and otherwise refuses the row.
 */
public final class Model {
  final FittedModel fitted;
  private final RowScorer scorer;
  private final List<String> classes;

  Model(FittedModel fitted) {
    this.fitted = fitted;
    scorer = new RowScorer(fitted);
    classes = fitted.preprocessing().classNames().stream().map(Label::toString).toList();
  }

  /**
   * {@return the model that this or an earlier release saved}
   *
   * @param file from {@link #save} or {@code fit --model}
   * @throws IOException if it cannot be read
   * @throws IllegalArgumentException if it is no model, is damaged, or is from a later release
   */
  public static Model load(Path file) throws IOException {
    return new Model(ModelFile.read(file.toString(), () -> Files.newInputStream(file)));
  }

  /**
   * {@return the same from a stream, such as a resource}
   *
   * @param stream is read to its end, and not closed
   * @throws IOException if it cannot be read
   */
  public static Model load(InputStream stream) throws IOException {
    byte[] bytes = stream.readAllBytes();
    return new Model(ModelFile.read("the stream", () -> new ByteArrayInputStream(bytes)));
  }

  /**
   * Saves the model, whole or not at all.
   *
   * @param file the file to replace
   * @throws IOException if it cannot be written
   */
  public void save(Path file) throws IOException {
    AtomicFile.write(file, out -> ModelFile.write(fitted, out));
  }

  /** {@return the loss that it was fitted with} */
  public LossFunction loss() {
    return fitted.loss();
  }

  /** {@return the numeric features, which is the length of a dense row} */
  public int features() {
    return fitted.preprocessing().features();
  }

  /**
   * {@return the columns that it reads: the numeric ones in the order of a dense row, the one-hot
   * ones, and any offset or exposure} One that had no name of its own goes by its number, from 1.
   * There are none if the training rows were sparse, or an array in a file.
   */
  public List<String> columns() {
    return scorer.names();
  }

  /** {@return the label of each class, or none for a regression} */
  public List<String> classes() {
    return classes;
  }

  /**
   * {@return the prediction for a row by the names of its columns}
   *
   * @param row a number or a text for each of {@link #columns}, or null where it is missing. Other
   *     entries are ignored, and a one-hot value that training did not have sets no feature.
   * @throws IllegalArgumentException if the row does not suit the model
   */
  public Prediction predict(Map<String, ?> row) {
    Prediction prediction = blank();
    scorer.named(row, prediction.margins);
    return prediction;
  }

  /**
   * {@return the prediction for a dense row, if the model has no one-hot column or offset}
   *
   * @param numbers one for each feature
   * @throws IllegalArgumentException if the row does not suit the model
   */
  public Prediction predict(double[] numbers) {
    return predict(numbers, blank());
  }

  /**
   * {@return the same, without allocating}
   *
   * @param numbers one for each feature
   * @param reused an earlier prediction of this model, which is overwritten even if the row is
   *     refused
   */
  public Prediction predict(double[] numbers, Prediction reused) {
    scorer.dense(numbers, own(reused));
    return reused;
  }

  /**
   * {@return the prediction for a sparse row, if the model has no one-hot column or offset}
   *
   * @param indices ascending, and from 0 whatever the training file counted from. Those beyond the
   *     model's features are ignored.
   * @param values one for each index
   * @throws IllegalArgumentException if the row does not suit the model
   */
  public Prediction predict(int[] indices, double[] values) {
    return predict(indices, values, blank());
  }

  /**
   * {@return the same, without allocating}
   *
   * @param indices ascending from 0
   * @param values one for each index
   * @param reused an earlier prediction of this model, which is overwritten even if the row is
   *     refused
   */
  public Prediction predict(int[] indices, double[] values, Prediction reused) {
    scorer.sparse(indices, values, own(reused));
    return reused;
  }

  private Prediction blank() {
    return new Prediction(this, fitted.preprocessing().outputs());
  }

  private double[] own(Prediction reused) {
    BadInputException.unless(
        reused.model.equals(this),
        "That prediction is another model's. Reuse one that this model made.");
    return reused.margins;
  }
}
