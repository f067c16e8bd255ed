import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes one class for each precision, stored type and backend from the float templates.
 *
 * <p>Separate classes give each variant its own JIT profile and constant species. Double is derived
 * from float, not the other way, so that a sum meant to be double is never narrowed.
 */
final class Specialise {
  private static final Map<String, Integer> STORED =
      Map.of("OfBytes", 1, "OfFloats", 4, "OfDoubles", 8);

  /** A one-expression helper that returns a vector. */
  private static final Pattern HELPER =
      Pattern.compile(
          "  private static \\w+Vector (\\w+)\\(([^)]*)\\) \\{\\s*return ([^;]*);\\s*}\\R");

  private Specialise() {}

  public static void main(String[] args) throws IOException {
    Path templates = Path.of(args[0]);
    Path out = Files.createDirectories(Path.of(args[1], "org/blocktrack/internal/simd"));
    for (String backend : List.of("Simd", "Scalar")) {
      write(templates, "DoubleLogistic", out, "Double", backend, 8);
    }
    for (String precision : List.of("Float", "Double")) {
      for (String backend : List.of("Simd", "Scalar")) {
        write(templates, "FloatVectors", out, precision, backend, 4);
      }
      for (var stored : STORED.entrySet()) {
        write(templates, "FloatSparseRows", out, precision, stored.getKey(), stored.getValue());
        boolean narrows = precision.equals("Float") && stored.getValue() == 8;
        for (String backend : narrows ? List.of("Scalar") : List.of("Simd", "Scalar")) {
          write(
              templates,
              "FloatDenseRows",
              out,
              precision,
              stored.getKey() + backend,
              stored.getValue());
        }
      }
    }
  }

  private static void write(
      Path templates, String name, Path out, String precision, String suffix, int storedBytes)
      throws IOException {
    String text = expandHelpers(Files.readString(templates.resolve(name + ".java")));
    String base = name.replace("Float", precision);
    if (precision.equals("Double")) {
      text = text.replace("float", "double").replace("Float", "Double").replace("FLOAT", "DOUBLE");
    }
    String other = precision.equals("Float") ? "Double" : "Float";
    text =
        text.replace("OtherNumber", other)
            .replace("otherNumber", other.toLowerCase(Locale.ROOT))
            .replace(base, base + suffix)
            .replace("SIMD = true", "SIMD = " + suffix.endsWith("Simd"))
            .replace("STORED = 4", "STORED = " + storedBytes);
    Path file = out.resolve(base + suffix + ".java");
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.writeString(file, text);
    }
  }

  /** C2 boxes a vector that crosses a call it did not inline, so no such call is left. */
  private static String expandHelpers(String source) {
    String text = source;
    for (Matcher helper = HELPER.matcher(text); helper.find(); helper = HELPER.matcher(text)) {
      text = text.replace(helper.group(), "");
      Pattern call = Pattern.compile("(?<![\\w.])" + helper.group(1) + "\\(");
      for (Matcher use = call.matcher(text); use.find(); use = call.matcher(text)) {
        List<String> arguments = new ArrayList<>();
        int end = readArguments(text, use.end(), arguments);
        String body = substitute(helper.group(3), helper.group(2).split(","), arguments);
        text = text.substring(0, use.start()) + "(" + body + ")" + text.substring(end);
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
