package org.blocktrack.cli.data.format;

import java.util.HashSet;
import java.util.Set;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;

/**
 * Tells lines that start with {@code label:weight}, as XGBoost reads them, from lines that have no
 * label and start with a feature.
 */
final class WeightedLabels {
  private final ExpectedFeatures expected;
  private final NumberStyle style;
  private final Set<Label> heads = new HashSet<>();
  private String example = "";
  private boolean noFeature;
  private boolean weightsVary;
  private boolean someHavePlainLabels;
  private boolean startsOutOfOrder;
  private boolean restInOrder = true;

  private WeightedLabels(ExpectedFeatures expected, NumberStyle style) {
    this.expected = expected;
    this.style = style;
  }

  static boolean areIn(TextFile file, ExpectedFeatures expected, NumberStyle style, ReadLog log) {
    // The whole file is read only if its first lines leave a doubt.
    var sample = new WeightedLabels(expected, style);
    if (!sample.mayBeIn(file.sample())) {
      return false;
    }
    var all = new WeightedLabels(expected, style);
    if (expected instanceof ExpectedFeatures.Trained model) {
      return all.mayBeIn(file.lines()) && all.decide(model, file.input(), log);
    }
    // With no classes to compare, only the form of the lines can tell.
    return sample.noFeature
        || (all.mayBeIn(file.lines()) && (all.noFeature || all.onlyStartsAreOutOfOrder()));
  }

  private boolean mayBeIn(LineReader lines) {
    try (lines) {
      while (lines.next()) {
        String[] tokens = LibsvmSource.tokens(lines);
        int colon = tokens[0].lastIndexOf(':');
        someHavePlainLabels |= colon < 0 && !tokens[0].isEmpty();
        if (colon >= 0 && !mayBeWeighted(tokens, colon)) {
          return false;
        }
      }
    }
    return !heads.isEmpty();
  }

  private boolean mayBeWeighted(String[] tokens, int colon) {
    example = tokens[0];
    Label head = Label.parse(example.substring(0, colon));
    double weight = style.parse(example.substring(colon + 1));
    long first = index(tokens, 0);
    long second = index(tokens, 1);
    long third = index(tokens, 2);
    if (heads.size() < 2) {
      heads.add(head);
    }
    noFeature |= first < 0 || first == second;
    weightsVary |= weight != 1;
    startsOutOfOrder |= second >= 0 && second < first;
    restInOrder &= third < 0 || second < third;
    if (expected instanceof ExpectedFeatures.Trained model) {
      return weight >= 0
          && (model.labels().isEmpty() ? head.isNumber() : model.labels().contains(head));
    }
    return head.isNumber() || (!Double.isNaN(weight) && !head.text().equals("qid"));
  }

  private boolean onlyStartsAreOutOfOrder() {
    return startsOutOfOrder && restInOrder;
  }

  /** The index of a token, or −1 if it has none. */
  private static long index(String[] tokens, int place) {
    String digits = place < tokens.length ? tokens[place].split(":", 2)[0] : "";
    return digits.matches("\\d{1,18}") ? Long.parseLong(digits) : -1;
  }

  private boolean decide(ExpectedFeatures.Trained model, Input input, ReadLog log) {
    boolean classes = !model.labels().isEmpty();
    boolean plausible =
        someHavePlainLabels
            || onlyStartsAreOutOfOrder()
            || (classes && heads.size() > 1 && weightsVary);
    if (noFeature || (plausible && model.needsLabels())) {
      return true;
    }
    String doubt =
        "lines start like %s, which is a label and its row's weight, or a feature; give --ignore-weights for the first reading, or --unlabelled"
            .formatted(MessageText.quote(example));
    if (plausible) {
      throw input.refuse(doubt);
    }
    if (classes || weightsVary) {
      log.warn(input.name() + ": " + doubt + " for the second, which was taken");
    }
    return false;
  }
}
