package org.blocktrack.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.blocktrack.bench.harness.RowGroup;
import org.blocktrack.bench.harness.RowSpec;
import org.blocktrack.bench.harness.Suite;
import org.blocktrack.model.internal.text.BadInputException;
import org.openjdk.jmh.runner.options.CommandLineOptionException;
import org.openjdk.jmh.runner.options.CommandLineOptions;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.TimeValue;

/** The arguments meant for JMH. Those that the turns depend on are refused, not ignored. */
final class JmhArguments {
  private static final int QUICK_ROUNDS = 5;

  private final Given given;
  private final boolean quick;
  private final List<Pattern> includes;
  private final List<Pattern> excludes;

  /**
   * Its excludes are for rows. JMH would try them on the name of the one benchmark that runs all
   * rows.
   */
  private static final class Given extends CommandLineOptions {
    private static final long serialVersionUID = 1;

    Given(List<String> arguments) throws CommandLineOptionException {
      super(arguments.toArray(String[]::new));
    }

    List<String> excludedRows() {
      return super.getExcludes();
    }

    @Override
    public List<String> getExcludes() {
      return List.of();
    }
  }

  /** The default pattern picks the rows if the arguments have no pattern. */
  JmhArguments(List<String> arguments, boolean quick, String defaultPattern) {
    this.quick = quick;
    for (String fixed : List.of("-p", "-t", "-tg", "-bm", "-tu", "-bs", "-opi", "-wm", "-wf")) {
      refuse(arguments, fixed, "the suites fix it. Pick rows with --suite or a pattern");
    }
    for (String output : List.of("-o", "-rf", "-rff")) {
      refuse(arguments, output, "JMH's log and JSON always go to the folder of --out");
    }
    for (String listing : List.of("-l", "-lp", "-lprof", "-lrf")) {
      refuse(arguments, listing, "use --list");
    }
    try {
      given = new Given(arguments);
      List<String> patterns =
          given.getIncludes().isEmpty() ? List.of(defaultPattern) : given.getIncludes();
      includes = patterns.stream().map(Pattern::compile).toList();
      excludes = given.excludedRows().stream().map(Pattern::compile).toList();
    } catch (CommandLineOptionException | PatternSyntaxException e) {
      String cause = String.valueOf(e.getMessage()).lines().findFirst().orElse("");
      throw new BadInputException(
          "Neither bench nor JMH takes that: " + cause + ". See --help.", e);
    }
    if (given.getForkCount().orElse(1) < 1) {
      throw new BadInputException("-f must be at least 1: each heat needs a JVM of its own.");
    }
  }

  private static void refuse(List<String> arguments, String option, String mend) {
    if (arguments.stream().anyMatch(each -> each.equals(option) || each.startsWith(option + "="))) {
      throw new BadInputException("JMH's " + option + " cannot be used here: " + mend + ".");
    }
  }

  Options options() {
    return given;
  }

  /** The suite with only the rows whose {@code suite/heat/row} the patterns pick. */
  Suite narrow(Suite suite) {
    List<RowGroup> groups = new ArrayList<>();
    for (RowGroup group : suite.groups()) {
      List<RowSpec> picked =
          group.specs().stream()
              .filter(spec -> picks(suite.name() + "/" + group.name() + "/" + spec.name()))
              .toList();
      if (!picked.isEmpty()) {
        groups.add(group.withSpecs(picked));
      }
    }
    int forks = given.getForkCount().orElse(quick ? 1 : suite.forks());
    int rounds =
        given
            .getMeasurementIterations()
            .orElse(quick ? Math.min(QUICK_ROUNDS, suite.rounds()) : suite.rounds());
    return new Suite(suite.name(), suite.title(), suite.note(), forks, rounds, groups);
  }

  private boolean picks(String row) {
    Predicate<Pattern> found = pattern -> pattern.matcher(row).find();
    return includes.stream().anyMatch(found) && excludes.stream().noneMatch(found);
  }

  TimeValue turn() {
    return given.getMeasurementTime().orElse(TimeValue.milliseconds(quick ? 50 : 80));
  }
}
