package org.blocktrack.cli.command;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Scores;

/** Held-out rows. */
record TestSet(Dataset rows) implements AutoCloseable {
  /**
   * Puts the model's scores in the JSON, and returns them. A model that has overflowed has none.
   */
  Optional<Scores> score(FittedModel model, Map<String, Object> json) {
    var scores = new Scores(model, rows);
    boolean finite = Arrays.stream(model.weights()).allMatch(Double::isFinite);
    scores
        .byKey()
        .forEach(
            (key, score) ->
                json.put(
                    "test" + key.substring(0, 1).toUpperCase(Locale.ROOT) + key.substring(1),
                    finite ? score : Double.NaN));
    return Optional.of(scores).filter(_ -> finite);
  }

  /** Adds what is known of the rows whatever the model. */
  void describe(Map<String, Object> json) {
    if (rows.preprocessing().hasOneHot()) {
      json.put("unseenValues", rows.summary().unseenValues());
    }
  }

  @Override
  public void close() {
    rows.close();
  }
}
