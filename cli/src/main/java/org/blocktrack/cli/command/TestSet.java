package org.blocktrack.cli.command;

import java.util.Locale;
import java.util.Map;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.Scores;

/** Held-out rows. */
record TestSet(Dataset rows) implements AutoCloseable {
  /** Puts the model's scores in the JSON, and returns them. */
  Scores score(FittedModel model, Map<String, Object> json) {
    var scores = new Scores(model, rows);
    scores
        .byKey()
        .forEach(
            (key, score) ->
                json.put(
                    "test" + key.substring(0, 1).toUpperCase(Locale.ROOT) + key.substring(1),
                    score));
    return scores;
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
