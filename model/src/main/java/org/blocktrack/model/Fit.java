package org.blocktrack.model;

import java.util.List;
import java.util.Map;
import org.blocktrack.Metrics;
import org.blocktrack.Outcome;
import org.blocktrack.model.internal.fit.Coefficients;
import org.blocktrack.model.internal.fit.Penalty;
import org.blocktrack.model.internal.tune.PathPoint;

/** A model, and how the run that fitted it went. */
public final class Fit {
  private final Model model;
  private final Outcome outcome;
  private final Metrics metrics;
  private final List<String> warnings;

  private final Coefficients coefficients;
  private final Map<String, Double> scores;
  private final Penalty penalty;
  private final List<PathPoint> path;

  Fit(
      Model model,
      Outcome outcome,
      Metrics metrics,
      List<String> warnings,
      Coefficients coefficients,
      Map<String, Double> scores,
      Penalty penalty,
      List<PathPoint> path) {
    this.penalty = penalty;
    this.path = path;
    this.coefficients = coefficients;
    this.scores = scores;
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

  /**
   * {@return the table of coefficients} Without a penalty it may have standard errors: see {@link
   * Trainer#coefficients}.
   */
  public List<Coefficient> coefficients() {
    return coefficients.stream().map(Coefficient::new).toList();
  }

  /** {@return the training rows' deviance, or NaN if the loss is no likelihood} */
  public double deviance() {
    return scores.getOrDefault("deviance", Double.NaN);
  }

  /** {@return the area under their ROC curve, or NaN unless there are two classes and one rank} */
  public double auc() {
    return scores.getOrDefault("auc", Double.NaN);
  }

  /** {@return the μ of this fit, whether it was given or tuned} */
  public double mu() {
    return penalty.mu();
  }

  /** {@return its λ} */
  public double l1() {
    return penalty.l1();
  }

  /** {@return what a cross-validation tried, the strongest first, or none} */
  public List<Candidate> path() {
    return path.stream().map(Candidate::new).toList();
  }
}
