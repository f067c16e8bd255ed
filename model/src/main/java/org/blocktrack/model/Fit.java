package org.blocktrack.model;

import java.util.List;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;

/** A model, and how the run that fitted it went. */
public final class Fit {
  private final Model model;
  private final Outcome outcome;
  private final Metrics metrics;
  private final List<String> warnings;

  Fit(Model model, Outcome outcome, Metrics metrics, List<String> warnings) {
    this.model = model;
    this.outcome = outcome;
    this.metrics = metrics;
    this.warnings = List.copyOf(warnings);
  }

  /** {@return the model at the end of the run, which need not have reached its tolerance} */
  public Model model() {
    return model;
  }

  /** {@return why the run ended} */
  public Outcome outcome() {
    return outcome;
  }

  /** {@return the model's objective and the bound on its gap, on the training rows} */
  public Metrics metrics() {
    return metrics;
  }

  /**
   * {@return what a person should check in the data or the result} Options have the names that
   * {@code fit} gives them.
   */
  public List<String> warnings() {
    return warnings;
  }
}
