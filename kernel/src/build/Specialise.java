import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Writes a class for each precision and stored type from the templates, which are the float ones.
 *
 * <p>Separate classes give each variant its own JIT profile and constant species. Double is derived
 * from float, not the other way, so that a sum meant to be double is never narrowed.
 */
final class Specialise {
  private static final String PACKAGE = "org/blocktrack/internal/simd";
  private static final String GENERAL = "General";
  private static final Map<String, Integer> STORED =
      Map.of("OfBytes", 1, "OfFloats", 4, "OfDoubles", 8);

  /**
   * A static method that returns a vector or a segment in one expression, or takes a vector first
   * and returns nothing.
   */
  private static final Pattern HELPER =
      Pattern.compile(
          "(?:  @SuppressWarnings.*\\R)?"
              + "  private static (?:\\w+Vector|MemorySegment|void(?= \\w+\\(\\s*\\w+Vector))"
              + " (\\w+)\\(([^)]*)\\) \\{\\s*(?:return ([^;]*);|((?s:.*?)))\\R  }\\R");

  /** A jump table of over 325 bytes, which is the most that C2 inlines. No width is negative. */
  private static final String PADDING =
      IntStream.range(-82, 0)
          .mapToObj(Integer::toString)
          .collect(
              Collectors.joining(
                  ", ",
                  "switch (Platform.BITS) { case ",
                  " -> throw new AssertionError(); default -> {} }"));

  private final Path templates;
  private final Path out;

  private Specialise(Path templates, Path out) {
    this.templates = templates;
    this.out = out;
  }

  public static void main(String[] args) throws IOException {
    Specialise writer =
        new Specialise(
            Path.of(args[0], PACKAGE), Files.createDirectories(Path.of(args[1], PACKAGE)));
    writer.write("Double", "SimdLogistic", "", 8);
    for (String precision : List.of("Float", "Double")) {
      writer.write(precision, "PlainVectors", "", 4);
      writer.write(precision, "SimdTiles", "", 4);
      for (var stored : STORED.entrySet()) {
        writer.write(precision, "PlainDenseRows", stored.getKey(), stored.getValue());
      }
      for (String kind : List.of("", GENERAL)) {
        writer.write(precision, "SimdVectors", kind, 4);
        writer.write(precision, "SparseRows", "OfOnes" + kind, 0);
        for (var stored : STORED.entrySet()) {
          writer.write(precision, "SimdDenseRows", stored.getKey() + kind, stored.getValue());
          writer.write(precision, "SparseRows", stored.getKey() + kind, stored.getValue());
        }
      }
    }
  }

  private void write(String precision, String template, String suffix, int storedBytes)
      throws IOException {
    String text = expandHelpers(Files.readString(templates.resolve(template + ".java")));
    if (precision.equals("Double")) {
      text = text.replace("float", "double").replace("Float", "Double").replace("FLOAT", "DOUBLE");
    }
    String name = precision + template + suffix;
    text =
        text.replace("class " + template, "class " + name)
            .replace("DIRECT = true", "DIRECT = " + !suffix.endsWith(GENERAL))
            .replace("Direct.compileApart();", PADDING)
            .replace("STORED = 4", "STORED = " + storedBytes);
    Path file = out.resolve(name + ".java");
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.writeString(file, text);
    }
  }

  /**
   * C2 allocates a vector or a slice that crosses a call it did not inline, so no such call is
   * left.
   */
  private static String expandHelpers(String source) {
    String text = source.replaceAll("(?s)/\\*\\*.*?\\*/", "");
    for (Matcher helper = HELPER.matcher(text); helper.find(); helper = HELPER.matcher(text)) {
      text = text.replace(helper.group(), "");
      boolean statement = helper.group(3) == null;
      String body = statement ? helper.group(4) : "(" + helper.group(3) + ")";
      Pattern call = Pattern.compile("(?<![\\w.])" + helper.group(1) + "\\(");
      for (Matcher use = call.matcher(text); use.find(); use = call.matcher(text)) {
        List<String> arguments = new ArrayList<>();
        int end = readArguments(text, use.end(), arguments);
        text =
            text.substring(0, use.start())
                + substitute(body, helper.group(2).split(","), arguments)
                + text.substring(statement ? end + 1 : end);
      }
    }
    return text;
  }

  private static int readArguments(String text, int from, List<String> arguments) {
    int start = from;
    int at = from;
    for (int depth = 1; depth > 0; at++) {
      char next = text.charAt(at);
      depth += next == '(' ? 1 : next == ')' ? -1 : 0;
      if (depth == 0 || (depth == 1 && next == ',')) {
        arguments.add("(" + text.substring(start, at).strip() + ")");
        start = at + 1;
      }
    }
    return at;
  }

  private static String substitute(String body, String[] parameters, List<String> arguments) {
    List<String> names = Stream.of(parameters).map(p -> p.replaceAll("(?s).*\\s", "")).toList();
    return Pattern.compile("(?<![\\w.])(" + String.join("|", names) + ")\\b")
        .matcher(body)
        .replaceAll(name -> Matcher.quoteReplacement(arguments.get(names.indexOf(name.group()))));
  }
}
