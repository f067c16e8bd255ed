package org.blocktrack.cli.command;

import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Help;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.UsageMessageSpec;

/**
 * Lists the options of fit and compare under headings. Picocli's own groups would change how they
 * are parsed.
 */
final class HelpGroups {
  static final String REST = "Other options";

  /** The names are apart by blanks. */
  private record Group(String heading, String names) {}

  private static final List<Group> GROUPS =
      List.of(
          new Group(
              "Everyday options",
              "--method --methods --trials --vary --loss --mu --free-intercept --standardize"
                  + " --label-column --one-hot --drop --tolerance --test --model --coefficients"
                  + " --report --json --help --version"),
          new Group(
              "Rows, labels and features",
              "--labels --synthetic --rows --positive --test-labels --weight-column --offset-column"
                  + " --exposure-column --features --intercept --no-center --scale --missing"),
          new Group(
              "How a file is written",
              "--delimiter --decimal --header --encoding --na-values --index-base --skip-bad-rows"
                  + " --use-weights --ignore-weights"),
          new Group(
              "Loss and penalty", "--l1 --box --tune --folds --grid --class-weights --huber-delta"),
          new Group(
              "Agents and their network",
              "--agents --split --graph --graph-format --graph-header --graph-columns --directed"
                  + " --weights --tracker-weights --alternate"),
          new Group(
              "Steps and stopping",
              "--iterations --relative-tolerance --start --blocks --even-blocks --batch --step"
                  + " --damping --seed"),
          new Group(
              "Messages",
              "--chebyshev --mixing-rounds --link-failures --message-loss --compress"
                  + " --consensus-step --local-steps --link"),
          new Group(
              "Further results", "--robust --trace --figures --export-liblinear --export-npy"),
          new Group(
              "Machines and checkpoints",
              "--threads --precision --engine --mpi --checkpoint --checkpoint-every --resume"));

  private HelpGroups() {}

  static void addTo(CommandLine command) {
    command.getHelpSectionMap().put(UsageMessageSpec.SECTION_KEY_OPTION_LIST, HelpGroups::render);
  }

  private static String render(Help help) {
    List<OptionSpec> left = new ArrayList<>(help.commandSpec().options());
    var text = new StringBuilder();
    for (Group group : GROUPS) {
      List<OptionSpec> options =
          List.of(group.names.split(" ")).stream()
              .flatMap(name -> left.stream().filter(option -> option.longestName().equals(name)))
              .toList();
      left.removeAll(options);
      text.append(section(help, group.heading, options));
    }
    return text + section(help, REST, left);
  }

  private static String section(Help help, String heading, List<OptionSpec> options) {
    return options.isEmpty()
        ? ""
        : help.createHeading("%n" + heading + ":%n")
            + help.optionListExcludingGroups(
                options, help.createDefaultLayout(), null, help.parameterLabelRenderer());
  }
}
