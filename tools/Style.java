import java.io.IOException;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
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
    List<String> lint = new ArrayList<>(List.of("-c", "tools/checkstyle.xml"));
    lint.addAll(sources);
    com.puppycrawl.tools.checkstyle.Main.main(lint.toArray(String[]::new));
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
