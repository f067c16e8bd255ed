package org.blocktrack.cli.command;

import java.util.List;
import java.util.Set;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * Reads the options of {@code fit} for a site. A study comes from others, so it may give only those
 * that are listed here, and none names a file.
 */
final class StudyOptions {
  private static final Set<String> ALLOWED =
      Set.of(
          ("--label-column --drop --one-hot --weight-column --offset-column --exposure-column"
               + " --positive --scale --features --intercept --free-intercept --standardize"
               + " --no-center --missing --use-weights --skip-bad-rows --na-values --index-base"
               + " --encoding --delimiter --decimal --header --ignore-weights --loss --huber-delta"
               + " --class-weights --mu --l1 --box --robust --tune --folds --grid --method --blocks"
               + " --even-blocks --batch --step --damping --mixing-rounds --chebyshev"
               + " --link-failures --message-loss --compress --consensus-step --local-steps"
               + " --iterations --tolerance --relative-tolerance --precision --seed")
              .split(" "));

  private StudyOptions() {}

  static void check(List<String> ofStudy) {
    ParseResult given = parse(new FitCommand(), ofStudy);
    BadInputException.unless(
        given.matchedPositionals().isEmpty() && !ofStudy.contains("--"),
        "a study's 'fit' holds only options, and no file; each site names its own");
    for (OptionSpec option : given.matchedOptions()) {
      BadInputException.unless(
          ALLOWED.contains(option.longestName()),
          "a study may not give "
              + option.longestName()
              + ", which is no part of the problem or the method; take it out of 'fit'");
    }
  }

  /** Of an option that is given twice, the later counts. */
  static ParseResult parse(FitCommand command, List<String> arguments) {
    try {
      return Arguments.parser(new CommandLine(command))
          .setOverwrittenOptionsAllowed(true)
          .parseArgs(arguments.toArray(String[]::new));
    } catch (ParameterException e) {
      throw new BadInputException(
          "the study's 'fit' is wrong: "
              + MessageText.printable(String.valueOf(e.getMessage()))
              + "; see 'blocktrack fit --help'",
          e);
    }
  }
}
