package org.blocktrack.cli.command;

import org.blocktrack.cli.BadInputException;
import org.blocktrack.cli.model.LossKind;
import org.blocktrack.cli.model.ModelLoss;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say what each row adds to the objective. */
final class LossOptions {
  private static final String NAMES = "logistic, softmax, squared-hinge, squared or huber";

  @Option(names = "--loss", paramLabel = "L", description = NAMES + " (logistic).")
  private String name = LossKind.LOGISTIC.id();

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
  ModelLoss loss(boolean namesPositives) {
    LossKind kind = LossKind.of(name).orElseThrow(() -> Arguments.refusal("--loss", name, NAMES));
    if (huberDelta != null && kind != LossKind.HUBER) {
      throw new BadInputException("--huber-delta needs --loss huber");
    }
    Arguments.checkPositive("--huber-delta", huberDelta);
    Arguments.check(
        "--class-weights",
        classWeights == null || classWeights.equalsIgnoreCase("balanced"),
        classWeights,
        "balanced, or give each row its weight with --weight-column");
    if (balanced() && kind.regresses() && !namesPositives) {
      throw new BadInputException(
          "--class-weights needs classes, and --loss %s fits numbers; use --loss logistic, softmax or squared-hinge, or make classes with --positive"
              .formatted(kind.id()));
    }
    return huberDelta == null ? new ModelLoss(kind) : new ModelLoss(kind, huberDelta);
  }

  boolean balanced() {
    return classWeights != null;
  }
}
