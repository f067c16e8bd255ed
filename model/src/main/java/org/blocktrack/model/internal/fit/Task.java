package org.blocktrack.model.internal.fit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.blocktrack.LossFunction;
import org.blocktrack.Metrics;
import org.blocktrack.Objective;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;

/**
 * What is to be minimised over some loaded data.
 *
 * @param balanced whether the classes are weighted to count alike
 */
public record Task(
    Dataset dataset,
    LossFunction loss,
    boolean balanced,
    Penalty penalty,
    Objective objective,
    Baseline baseline) {
  /** Refuses what does not go with the loss, before any row is read. */
  public static void check(LossFunction loss, boolean balanced, boolean namesPositives) {
    if (balanced && loss.labels() == LossFunction.Labels.NUMBERS && !namesPositives) {
      throw new BadInputException(
          "--class-weights needs classes, and --loss %s fits numbers; use --loss logistic, softmax or squared-hinge, or make classes with --positive"
              .formatted(loss.id()));
    }
    BadInputException.unless(
        !namesPositives || loss.labels() != LossFunction.Labels.CLASSES,
        "--loss softmax gives every label a class, and --positive makes two; leave out --positive,"
            + " or use it with --loss logistic, squared-hinge, squared or huber");
    BadInputException.unless(
        !namesPositives || !loss.id().equals("poisson"),
        "--loss poisson fits counts, and --positive makes two classes; leave out --positive");
  }

  /** All ranks call this together. */
  public static Task of(
      Dataset dataset, LossFunction loss, boolean balanced, Penalty penalty, Ranks ranks) {
    int outputs = dataset.preprocessing().outputs();
    Objective objective = dataset.shard(loss.objective(dataset.samples(), outputs, penalty.mu()));
    double[] rowWeights = dataset.rowWeights();
    if (rowWeights != null) {
      objective = objective.withRowWeights(rowWeights);
    }
    if (balanced) {
      objective = objective.withBalancedClasses();
    }
    objective = penalty.addTo(objective);
    var shares = new RowShares(dataset, balanced, ranks);
    if (penalty.freeIntercept() && loss.givesProbabilities()) {
      requireEveryClass(shares.weightlessClasses());
    }
    return new Task(
        dataset, loss, balanced, penalty, objective, new Baseline(dataset, loss, shares));
  }

  /** The kernel refuses this too, but knows a class only by its number. */
  private static void requireEveryClass(List<Label> weightless) {
    if (!weightless.isEmpty()) {
      throw new BadInputException(
          "no row of the class %s has any weight, so a free intercept would fall without end; give it some, or use --intercept"
              .formatted(MessageText.list(weightless)));
    }
  }

  /** The same with other strengths. */
  public Task with(double mu, double l1) {
    return new Task(
        dataset,
        loss,
        balanced,
        new Penalty(mu, l1, penalty.box(), penalty.freeIntercept()),
        objective.withMu(mu).withL1(l1),
        baseline);
  }

  /** The same on a part of its rows. */
  public Task with(Objective weighted) {
    return new Task(dataset, loss, balanced, penalty, weighted, baseline);
  }

  public int weights() {
    return dataset.preprocessing().outputs() * dataset.samples().features();
  }

  /**
   * The training rows' deviance for a likelihood, and their AUC for two classes, by their JSON
   * keys. The AUC would need every rank's margins in one place, so it is left out where there are
   * several.
   */
  public Map<String, Double> scores(FittedModel model, Metrics metrics, Ranks ranks) {
    Map<String, Double> scores = new LinkedHashMap<>();
    if (loss.isLikelihood()) {
      double excess = baseline.lossAboveLeast(metrics.objective(), penalty, model.weights());
      scores.put("deviance", 2 * dataset.summary().weight() * Math.max(0, excess));
    }
    if (ranks.size() == 1 && model.preprocessing().classNames().size() == 2) {
      scores.put("auc", Auc.of(model, dataset));
    }
    return scores;
  }

  /** The one-hot features that training left at 0, ascending. */
  int[] references() {
    Preprocessing steps = dataset.preprocessing();
    return dataset.summary().hasReferences()
        ? steps.oneHot().references(steps.features())
        : new int[0];
  }

  /** Whether a model that gets every row right proves that there is no optimum. */
  public boolean isSeparatedAt(Metrics metrics) {
    return penalty.isNone()
        && loss.givesProbabilities()
        && dataset.offsets() == null
        && metrics.accuracy() == 1;
  }

  public FittedModel model(double[] weights) {
    return new FittedModel(loss, penalty.mu(), dataset.preprocessing(), weights);
  }
}
