package org.blocktrack.cli.command;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.blocktrack.Backend;
import org.blocktrack.Solver;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.StandardStreams;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.IVersionProvider;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code blocktrack} command, to which the validation module adds its own subcommands. */
@Command(
    name = "blocktrack",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    usageHelpWidth = 100,
    sortOptions = false,
    description = "Decentralized gradient tracking.",
    footer = {
      "  bench      Run the JMH suites and print tables of ratios.",
      "  cache      Make the start-up cache now, as when building a container image.",
      "",
      "Examples:",
      "  blocktrack fit",
      "  blocktrack fit train.svm --method auto --mu 1/N --tolerance 1e-6 --model model.json",
      "  blocktrack fit --help",
      "",
      "Exit status: 0 done; 1 diverged, out of budget or a check failed; 2 bad input or a failed"
          + " write;",
      "130 or 143 stopped by a signal."
    })
public final class Main {
  private static final List<Class<?>> COMMANDS =
      List.of(
          FitCommand.class,
          CompareCommand.class,
          PredictCommand.class,
          KeygenCommand.class,
          SiteCommand.class);

  private Main() {}

  public static void main(String[] args) {
    runAndExit(List.of(), args);
  }

  /** Runs a command on the standard streams, and ends the JVM with its status. */
  public static void runAndExit(List<Class<?>> moreCommands, String[] args) {
    Locale.setDefault(Locale.ROOT);
    VectorModule.loadIfAllowed();
    System.exit(StandardStreams.run((out, err) -> run(moreCommands, out, err, args)));
  }

  /** Runs a command and returns its exit status. */
  public static int run(
      List<Class<?>> moreCommands, PrintWriter out, PrintWriter err, String... args) {
    CommandLine commandLine = new CommandLine(new Main());
    // First, since a setting reaches only the subcommands that are there when it is made.
    needed(Stream.concat(COMMANDS.stream(), moreCommands.stream()).toList(), args)
        .forEach(commandLine::addSubcommand);

    commandLine.getSubcommands().values().stream()
        .filter(
            each ->
                each.getCommand() instanceof FitCommand
                    || each.getCommand() instanceof CompareCommand)
        .forEach(HelpGroups::addTo);
    // Last, since every subcommand would ask for the version as it is added.
    commandLine.getCommandSpec().versionProvider(new Version());
    commandLine
        .getSubcommands()
        .values()
        .forEach(each -> each.getCommandSpec().versionProvider(new Version()));
    Arguments.parser(commandLine)
        .setResourceBundle(new HelpLists())
        .setOut(out)
        .setErr(err)
        .setParameterExceptionHandler((failure, _) -> badUsage(failure, err))
        .setExecutionExceptionHandler(
            (failure, _, _) -> {
              err.println(Failures.message(failure));
              return Failures.status(failure);
            });
    int status;
    try {
      status = commandLine.execute(args.length == 0 ? new String[] {"--help"} : args);
    } catch (OutOfMemoryError refused) {
      err.println(Failures.message(refused));
      status = Failures.status(refused);
    }
    out.flush();
    err.flush();
    return status;
  }

  /** The one that is named, or else all. Reading a command's options takes a cold JVM a while. */
  private static List<Class<?>> needed(List<Class<?>> commands, String[] args) {
    for (Class<?> command : commands) {
      if (args.length > 0 && command.getAnnotation(Command.class).name().equals(args[0])) {
        return List.of(command);
      }
    }
    return commands;
  }

  private static int badUsage(ParameterException failure, PrintWriter err) {
    err.println(
        failure.getMessage()
            + ". See '"
            + failure.getCommandLine().getCommandSpec().qualifiedName()
            + " --help'.");
    UnmatchedArgumentException.printSuggestions(failure, err);
    return Failures.BAD_INPUT;
  }

  static final class Version implements IVersionProvider {
    @Override
    public String[] getVersion() {
      String version =
          Objects.requireNonNullElse(
              Solver.class.getPackage().getImplementationVersion(), "unpackaged");
      return new String[] {
        "Blocktrack " + version, "Java " + Runtime.version() + ", backend " + Backend.current()
      };
    }
  }
}
