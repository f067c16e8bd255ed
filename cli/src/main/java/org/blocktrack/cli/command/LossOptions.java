package org.blocktrack.cli.command;

import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what each row adds to the objective. */
final class LossOptions {

  @Option(names = "--loss", paramLabel = "L", description = "${bundle:LOSSES} (logistic).")
  private String name = "logistic";

  @Option(
      names = "--huber-delta",
      paramLabel = "D",
      description = "The error beyond which Huber's loss grows linearly (1).")
  private @Nullable Double huberDelta;

  @Option(
      names = "--class-weights",
      paramLabel = "balanced",
      description = "Weigh the rows so that every class counts alike.")
  private @Nullable String classWeights;

  /** Fails before the data is read. */
  LossFunction loss(boolean namesPositives) {
    LossFunction loss =
        LossFunction.all().stream()
            .filter(each -> each.id().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(() -> Arguments.refusal("--loss", name, HelpLists.losses()));
    if (huberDelta != null && loss.delta().isEmpty()) {
      throw new BadInputException("--huber-delta needs --loss huber");
    }
    Arguments.checkPositive("--huber-delta", huberDelta);
    Arguments.check(
        "--class-weights",
        classWeights == null || classWeights.equalsIgnoreCase("balanced"),
        classWeights,
        "balanced, or give each row its weight with --weight-column");
    Task.check(loss, balanced(), namesPositives);
    return huberDelta == null ? loss : loss.withDelta(huberDelta);
  }

  boolean balanced() {
    return classWeights != null;
  }
}
