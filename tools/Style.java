import com.puppycrawl.tools.checkstyle.AbstractAutomaticBean.OutputStreamOptions;
import com.puppycrawl.tools.checkstyle.Checker;
import com.puppycrawl.tools.checkstyle.ConfigurationLoader;
import com.puppycrawl.tools.checkstyle.DefaultLogger;
import com.puppycrawl.tools.checkstyle.PropertiesExpander;
import com.puppycrawl.tools.checkstyle.api.CheckstyleException;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs google-java-format ("check" or "fix") and then Checkstyle on every source in the tree. */
final class Style {
  private Style() {}

  public static void main(String[] args) throws Exception {
    List<String> sources = sources();
    List<String> format =
        new ArrayList<>(
            args[0].equals("fix")
                ? List.of("--replace")
                : List.of("--dry-run", "--set-exit-if-changed"));
    format.addAll(sources);
    PrintWriter err = new PrintWriter(System.err, true, StandardCharsets.UTF_8);
    var formatter = new com.google.googlejavaformat.java.Main(err, err, System.in);
    if (formatter.format(format.toArray(String[]::new)) != 0) {
      err.println("The files above are not formatted. Run: mvn -N initialize -Dformat.mode=fix");
      System.exit(1);
    }
    // Checkstyle uses one thread, so each core gets a share of the files.
    int cores = Runtime.getRuntime().availableProcessors();
    int faults =
        IntStream.range(0, cores)
            .parallel()
            .map(
                core ->
                    lint(
                        IntStream.iterate(core, at -> at < sources.size(), at -> at + cores)
                            .mapToObj(at -> new File(sources.get(at)))
                            .toList()))
            .sum();
    if (faults > 0) {
      err.println("Mend what Checkstyle names above.");
      System.exit(1);
    }
  }

  /** Returns how many faults it has printed. */
  private static int lint(List<File> files) {
    Checker checker = new Checker();
    try {
      checker.setModuleClassLoader(Checker.class.getClassLoader());
      checker.configure(
          ConfigurationLoader.loadConfiguration(
              "tools/checkstyle.xml", new PropertiesExpander(System.getProperties())));
      checker.addListener(new DefaultLogger(System.err, OutputStreamOptions.NONE));
      return checker.process(files);
    } catch (CheckstyleException e) {
      throw new IllegalStateException(e);
    } finally {
      checker.destroy();
    }
  }

  private static List<String> sources() throws IOException {
    try (Stream<Path> files = Files.walk(Path.of("."))) {
      return files
          .map(Path::toString)
          .filter(name -> name.endsWith(".java") && !name.matches(".*[/\\\\]target[/\\\\].*"))
          .sorted()
          .toList();
    }
  }
}
