package org.blocktrack.cli.command;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.net.ProtocolException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermission;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.blocktrack.Ranks;
import org.blocktrack.cli.Failures;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.site.Audit;
import org.blocktrack.cli.site.Study;
import org.blocktrack.model.internal.data.Consent;
import org.blocktrack.model.internal.data.Difference;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.net.Key;
import org.blocktrack.net.Mesh;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Runs {@code fit} as one site of a study. */
@Command(
    name = "site",
    description =
        "Take part in a study with your own file. Only sums over your rows leave this machine, but"
            + " a sum over a few can give them away.",
    abbreviateSynopsis = true,
    footer = {
      "",
      "Example:",
      "  blocktrack site study.json patients.csv --key north.key --model model.json --coefficients"
          + " table.csv"
    })
final class SiteCommand implements Callable<Integer> {
  /** Those that are not handed on to {@code fit}. */
  private static final List<String> OWN =
      List.of(
          "--key",
          "--wait",
          "--audit",
          "--min-rows",
          "--min-level-rows",
          "--min-rows-per-weight",
          "--checkpoint",
          "--checkpoint-every",
          "--threads");

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "STUDY",
      description = "The JSON file that all sites share.")
  private Path studyFile = Path.of("");

  @Parameters(index = "1", paramLabel = "DATA", description = "This site's rows.")
  private Path data = Path.of("");

  @Option(
      names = "--key",
      required = true,
      paramLabel = "FILE",
      description = "This site's key, from keygen.")
  private Path keyFile = Path.of("");

  @Option(
      names = "--wait",
      paramLabel = "SECONDS",
      description = "How long another site may stay away or silent (600).")
  private double wait = 600;

  @Option(
      names = "--audit",
      paramLabel = "FILE.csv",
      description = "Add the time, kind, receiver and size of all that is sent.")
  private @Nullable Path auditFile;

  @Option(
      names = "--min-rows",
      paramLabel = "N",
      description = "Refuse to take part with fewer rows (10).")
  private int leastRows = 10;

  @Option(
      names = "--min-level-rows",
      paramLabel = "N",
      description = "Refuse if fewer of your rows share a class or a one-hot value (3).")
  private int leastLevelRows = 3;

  @Option(
      names = "--min-rows-per-weight",
      paramLabel = "R",
      description = "Refuse if you have fewer rows for each of the model's weights (10).")
  private double rowsAWeight = 10;

  @Mixin private ModelOptions models = new ModelOptions();
  @Mixin private CoefficientOptions coefficients = new CoefficientOptions();

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Option(
      names = "--checkpoint",
      paramLabel = "PATH",
      description =
          "Save the run, so that a restart loses little. It is used if every site gives one.")
  private @Nullable Path checkpoint;

  @Option(
      names = "--checkpoint-every",
      paramLabel = "K",
      description = "Save every K iterations (every minute).")
  private long every;

  @Option(
      names = "--threads",
      paramLabel = "T",
      description = "The most threads to use (as many as pay).")
  private int threads = Runtime.getRuntime().availableProcessors();

  @Mixin ReadOptions reading = new ReadOptions();

  /**
   * What the last fit that ended printed and returned. A restart repeats a fit, so it is printed
   * only at the end.
   */
  private @Nullable String printed;

  private int status;

  /** What each site tells the others before any row is read. */
  record Terms(List<String> fit, boolean robust, boolean wantsTable, boolean saves, long every) {}

  private CommandLine commandLine() {
    return Objects.requireNonNull(spec).commandLine();
  }

  @Override
  public Integer call() throws IOException {
    Study study = Study.read(studyFile);
    Key key = readKey();
    Study.Site self =
        study.sites().stream()
            .filter(site -> site.key().equals(key.fingerprint()))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "no site of %s has the key in %s, whose fingerprint is %s; check both"
                            .formatted(studyFile, keyFile, key.fingerprint())));
    check(study);
    PrintWriter err = commandLine().getErr();
    try (Audit audit = new Audit(auditFile, err);
        Mesh mesh =
            Mesh.open(
                key, self.address(), Duration.ofMillis((long) Math.ceil(1000 * wait)), audit)) {
      try {
        mesh.run(
            study.members(),
            study.topology().network(),
            ranks -> attempt(study, self.name(), mesh, ranks));
      } catch (IOException lost) {
        err.println(
            printed == null
                ? lost.getMessage()
                : "warning: this site has its result, but another may not. " + lost.getMessage());
        status = printed == null ? Failures.FAILED : status;
      }
      commandLine().getOut().print(Objects.requireNonNullElse(printed, ""));
      commandLine().getOut().flush();
    }
    return status;
  }

  private Key readKey() {
    try {
      Key key = Key.load(keyFile);
      if (Files.getPosixFilePermissions(keyFile).contains(PosixFilePermission.OTHERS_READ)) {
        commandLine()
            .getErr()
            .println(
                "warning: other users can read "
                    + keyFile
                    + ", and so pose as this site; run chmod 600 on it");
      }
      return key;
    } catch (IOException e) {
      throw Input.unreadable(keyFile.toString(), e);
    }
  }

  /** What this site's operator can mend while the others wait. */
  private void check(Study study) {
    Arguments.checkPositive("--wait", wait);
    Arguments.check("--min-rows", leastRows >= 0, leastRows, "a number from 0");
    Arguments.check("--min-level-rows", leastLevelRows >= 0, leastLevelRows, "a number from 0");
    Arguments.check("--min-rows-per-weight", rowsAWeight >= 0, rowsAWeight, "a number from 0");
    Arguments.check(
        "--checkpoint-every",
        every >= 0 && (every == 0 || checkpoint != null),
        every,
        "at least 1, with --checkpoint");
    Arguments.requireFile(data, "a site reads", "again after a restart");
    Input.of(data).close();
    Arguments.checkOutputs(
        Stream.concat(
                models.files().stream(),
                Stream.of(coefficients.path, auditFile, checkpoint).filter(Objects::nonNull))
            .toList(),
        List.of(studyFile, data, keyFile));
    StudyOptions.check(study.fit());
    fitCommand(study, false).check();
  }

  private FitCommand fitCommand(Study study, boolean saves) {
    List<String> arguments = new ArrayList<>(study.fit());
    for (OptionSpec option : commandLine().getParseResult().matchedOptions()) {
      if (!OWN.contains(option.longestName())) {
        arguments.add(argument(option));
      }
    }
    if (saves) {
      arguments.addAll(List.of("--checkpoint=" + checkpoint, "--resume"));
    }
    if (saves && every > 0) {
      arguments.add("--checkpoint-every=" + every);
    }
    arguments.addAll(List.of("--threads=" + threads, "--", data.toString()));
    var command = new FitCommand();
    StudyOptions.parse(command, arguments);
    return command;
  }

  /** A flag that is turned off is handed on too, since the study may turn it on. */
  private static String argument(OptionSpec option) {
    String name = option.longestName();
    if (option.arity().max() > 0) {
      return name + "=" + option.originalStringValues().getLast();
    }
    return Boolean.TRUE.equals(option.getValue())
        ? name
        : option.negatable() ? name.replace("--", "--no-") : name + "=false";
  }

  private boolean attempt(Study study, String name, Mesh mesh, Ranks ranks) {
    List<String> names = study.topology().names();
    var out = new StringWriter();
    try {
      mesh.label("study");
      List<Terms> all = agree(study, ranks);
      var site =
          new Job.Site(
              study.topology(),
              new Consent(name, leastRows, leastLevelRows, rowsAWeight),
              mesh::label,
              all.stream().anyMatch(Terms::wantsTable));
      var job = new Job(ranks, new PrintWriter(out), commandLine().getErr(), site);
      boolean saves = all.stream().allMatch(Terms::saves);
      if (checkpoint != null && !saves) {
        job.warn(
            "not every site gives --checkpoint, so none is saved, and a restart begins the fit"
                + " anew");
      }
      try {
        status = fitCommand(study, saves).fit(job);
      } catch (OutputFile.Unwritten e) {
        // The fit is over, and the others have no cause to lose it.
        commandLine().getErr().println(Failures.message(e));
        status = Failures.status(e);
      }
      printed = out.toString();
      // No site leaves while another may still need it to start again.
      ranks.allGather(new byte[0]);
      return true;
    } catch (UncheckedIOException e) {
      if (e.getCause() instanceof ProtocolException) {
        String reason = Study.named(String.valueOf(e.getMessage()), names);
        mesh.refuse(reason);
        throw new BadInputException(reason, e);
      }
      throw e;
    } catch (IllegalArgumentException e) {
      String why =
          e instanceof BadInputException bad && !bad.publicReason().isEmpty()
              ? bad.publicReason()
              : "it has refused its file or the study, and its operator can see why";
      mesh.refuse(name + " does not take part: " + why + ".");
      throw new BadInputException(Study.named(String.valueOf(e.getMessage()), names), e);
    }
  }

  private List<Terms> agree(Study study, Ranks ranks) {
    boolean robust = fitCommand(study, false).isRobust();
    List<Terms> all =
        Difference.gather(
            ranks,
            new Terms(study.fit(), robust, coefficients.path != null, checkpoint != null, every),
            Terms.class);
    Terms first = all.getFirst();
    for (int rank = 1; rank < all.size(); rank++) {
      Terms other = all.get(rank);
      BadInputException.unless(
          first.fit.equals(other.fit),
          "the sites have different studies: rank 0 has the fit %s, and rank %s has %s; give all the same file"
              .formatted(
                  MessageText.printable(first.fit.toString()),
                  rank,
                  MessageText.printable(String.valueOf(other.fit))));
      BadInputException.unless(
          first.robust == other.robust,
          "rank 0 and rank %s differ in --robust; put it in the study's 'fit'".formatted(rank));
      BadInputException.unless(
          first.every == other.every || !all.stream().allMatch(Terms::saves),
          "rank 0 and rank %s differ in --checkpoint-every; give all the same".formatted(rank));
    }
    return all;
  }
}
