package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.BadRowException;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;

/** What becomes of the weights that a file gives its rows. */
final class RowWeights {
  private final ReadSettings settings;
  private final ExpectedFeatures expected;
  private final Input input;
  private final ReadLog log;
  private boolean reported;

  RowWeights(ReadSettings settings, ExpectedFeatures expected, Input input, ReadLog log) {
    this.settings = settings;
    this.expected = expected;
    this.input = input;
    this.log = log;
  }

  /** Refuses a text that was read as a number, or as NaN, and is no weight. */
  static BadRowException notAWeight(String what, String text, double value) {
    return Double.isNaN(value)
        ? NonNumericCells.notANumber(what, text, "")
        : new BadRowException(
            what + " is " + MessageText.quote(text) + ", which is negative; give 0 or more");
  }

  /** Only predict can turn a column off, since in training the option picks the column. */
  boolean usesColumn() {
    return settings.weights() != ReadSettings.Weights.IGNORED
        || !(expected instanceof ExpectedFeatures.Trained model && !model.needsLabels());
  }

  /** For a cell that holds no weight. Rows that are only scored can do without one. */
  double ofColumn(String column, String text, double weight) throws BadRowException {
    if (expected instanceof ExpectedFeatures.Chosen) {
      String what = "the weight in " + column;
      throw settings.missing().isNamed(weight)
          ? new BadRowException(NonNumericCells.missing(what, text))
          : notAWeight(what, text, weight);
    }
    log.warn(
        "%s: a row with no weight in %s counts once in the scores".formatted(input.name(), column));
    return 1;
  }

  /** Gives a row the weight that the format has beside its values, if that is to be used. */
  void give(Row row, double weight) {
    if (!reported) {
      report();
      reported = true;
    }
    if (settings.weights() != ReadSettings.Weights.IGNORED) {
      row.weight = weight;
    }
  }

  private void report() {
    if (settings.weights() == ReadSettings.Weights.IGNORED) {
      log.fact("the weights that the file gives its rows are ignored");
    } else if (expected instanceof ExpectedFeatures.Chosen chosen && chosen.weight() != null) {
      throw input.refuse(
          "it gives its rows weights of its own; leave out --weight-column to use those, or add"
              + " --ignore-weights to use the column");
    } else {
      log.fact("the rows have the weights that the file gives them (see --ignore-weights)");
    }
  }
}
