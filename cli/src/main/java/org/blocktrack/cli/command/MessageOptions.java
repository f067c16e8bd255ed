package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.blocktrack.Ability;
import org.blocktrack.Compression;
import org.blocktrack.Solver;
import org.blocktrack.SolverBuilder;
import org.blocktrack.Steps;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how the links behave, and what is sent over them. */
final class MessageOptions {
  private static final String CHANCE = "a probability from 0 to below 1, such as 0.3";
  private static final Pattern COMPRESSION =
      Pattern.compile("(top|random):([1-9]\\d{0,8})|quantize:([2-9]|1[0-6])");

  @Option(
      names = "--link-failures",
      paramLabel = "P",
      description = "In each iteration, each link is down both ways with probability P (0).")
  private double linkFailures;

  @Option(
      names = "--message-loss",
      paramLabel = "P",
      description =
          "Each message of ${bundle:MESSAGE_LOSS} is lost with probability P, and its sender is not"
              + " told (0).")
  private double messageLoss;

  @Option(
      names = "--compress",
      paramLabel = "C",
      description =
          "What ${bundle:COMPRESSION} sends of a row: top:K, random:K or quantize:BITS"
              + " (quantize:4).")
  private @Nullable String compress;

  @Option(
      names = "--consensus-step",
      paramLabel = "S",
      description =
          "How far an exchange of ${bundle:CONSENSUS_STEP} moves toward agreement, up to 1 (chosen"
              + " like the step).")
  private @Nullable Double consensusStep;

  @Option(
      names = "--local-steps",
      paramLabel = "H",
      description =
          "The mean iterations of ${bundle:LOCAL_STEPS} for each exchange (chosen like the step).")
  private @Nullable Double localSteps;

  /** Fails before the data is read. */
  void check() {
    Arguments.check("--link-failures", linkFailures >= 0 && linkFailures < 1, linkFailures, CHANCE);
    Arguments.check("--message-loss", messageLoss >= 0 && messageLoss < 1, messageLoss, CHANCE);
    Arguments.check(
        "--compress",
        compress == null || COMPRESSION.matcher(compress).matches(),
        compress,
        "top:K or random:K with K entries from 1, or quantize:BITS with 2 to 16 bits");
    Arguments.check(
        "--consensus-step",
        consensusStep == null || (consensusStep > 0 && consensusStep <= 1),
        consensusStep,
        "a number above 0 and at most 1");
    Arguments.check(
        "--local-steps",
        localSteps == null || (localSteps >= 1 && Double.isFinite(localSteps)),
        localSteps,
        "a number from 1");
  }

  /** The links are the same for every method, and one that cannot bear them is refused. */
  void apply(SolverBuilder builder, long weights, Predicate<Ability> applies) {
    builder.linkFailures(linkFailures).messageLoss(messageLoss);
    if (compress != null && applies.test(Ability.COMPRESSION)) {
      builder.compression(compression(compress, weights));
    }
    if (consensusStep != null && applies.test(Ability.CONSENSUS_STEP)) {
      builder.consensusStep(consensusStep);
    }
    if (localSteps != null && applies.test(Ability.LOCAL_STEPS)) {
      builder.localSteps(localSteps);
    }
  }

  private static Compression compression(String text, long weights) {
    int amount = Integer.parseInt(text.substring(text.indexOf(':') + 1));
    if (text.startsWith("q")) {
      return Compression.quantize(amount);
    }
    Arguments.check(
        "--compress",
        amount <= weights,
        text,
        "a K of at most the model's " + weights + " weights");
    return text.startsWith("top") ? Compression.top(amount) : Compression.random(amount);
  }

  /** What is in force, as parts of the summary's line on the method. */
  List<String> describe(Solver solver, Predicate<Ability> applies) {
    List<String> parts = new ArrayList<>();
    if (solver.method().has(Ability.COMPRESSION)) {
      boolean given = compress != null && applies.test(Ability.COMPRESSION);
      parts.add("compression " + (given ? compress : Compression.DEFAULT));
    }
    if (solver.localSteps() > 0) {
      parts.add(rounded(solver.localSteps()) + " local steps");
    }
    if (solver.consensusStep() > 0) {
      parts.add("consensus step " + rounded(solver.consensusStep()));
    }
    if (linkFailures > 0) {
      parts.add("links down with probability " + linkFailures);
    }
    if (messageLoss > 0) {
      parts.add("messages lost with probability " + messageLoss);
    }
    return parts;
  }

  /** As the step on the same line is. */
  private static String rounded(double value) {
    return Steps.constant(value).toString();
  }
}
