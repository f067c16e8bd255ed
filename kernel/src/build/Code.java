import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads and rewrites formatted Java text that has no bracket inside a string. */
final class Code {
  private static final Pattern METHOD =
      Pattern.compile(
          "(?m)^((?:  @.*\\R)*)  ((?:public |private |static )*)([\\w\\[\\]<>]+)"
              + " (\\w+)\\(([^)]*)\\) \\{\\R((?s:.*?))^  }\\R");

  private Code() {}

  /** A method of a top-level class, with the whole of its text. */
  record Method(
      String text,
      String annotations,
      String modifiers,
      String type,
      String name,
      List<String> parameters,
      String body) {
    List<String> names() {
      return parameters.stream().map(parameter -> parameter.replaceAll(".* ", "")).toList();
    }

    String header() {
      return "%s %s(%s)".formatted(type, name, String.join(", ", parameters));
    }
  }

  static List<Method> methods(String source) {
    return METHOD.matcher(source).results().map(Code::method).toList();
  }

  private static Method method(MatchResult found) {
    return new Method(
        found.group(),
        found.group(1),
        found.group(2),
        found.group(3),
        found.group(4),
        split(found.group(5)),
        found.group(6));
  }

  static String withoutComments(String source) {
    return source.replaceAll("(?s) */\\*.*?\\*/\\R?", "").replaceAll(" *//.*", "");
  }

  /** The place after the bracket that closes the one at this place. */
  static int afterClosing(String text, int opening) {
    int at = opening;
    int depth = 0;
    do {
      depth += nesting(text.charAt(at++));
    } while (depth > 0);
    return at;
  }

  private static int nesting(char next) {
    return "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
  }

  /** The items of a list with commas. */
  static List<String> split(String list) {
    return split(list, ',');
  }

  static List<String> split(String list, char separator) {
    List<String> items = new ArrayList<>();
    for (int at = 0, start = 0, depth = 0; at <= list.length() && !list.isBlank(); at++) {
      if (at == list.length() || (depth == 0 && list.charAt(at) == separator)) {
        items.add(list.substring(start, at).strip());
        start = at + 1;
      } else {
        depth += nesting(list.charAt(at));
      }
    }
    return items;
  }

  /** Where the outermost statement that holds this place starts. */
  static int startOfStatement(String body, int place) {
    int start = 0;
    for (int at = 0, depth = 0; at < place; at++) {
      depth += nesting(body.charAt(at));
      start = depth == 0 && ";}".indexOf(body.charAt(at)) >= 0 ? at + 1 : start;
    }
    return start;
  }

  /** Replaces each call of a method by what the function makes of its arguments. */
  static String replaceCalls(String text, String name, Function<List<String>, String> rewrite) {
    return rewriteBrackets(
        text,
        Pattern.compile("(?<![\\w.$])" + name + "\\("),
        arguments -> rewrite.apply(split(arguments)));
  }

  /**
   * Replaces each opening, up to the bracket that closes it, by what is made of the text between.
   */
  static String rewriteBrackets(String text, Pattern opening, UnaryOperator<String> rewrite) {
    Matcher found = opening.matcher(text);
    StringBuilder result = new StringBuilder();
    int done = 0;
    while (found.find(done)) {
      int end = afterClosing(text, found.end() - 1);
      String inner = rewriteBrackets(text.substring(found.end(), end - 1), opening, rewrite);
      result.append(text, done, found.start()).append(rewrite.apply(inner));
      done = end;
    }
    return result.append(text, done, text.length()).toString();
  }

  /** Replaces the names, all at once, by the values in the same places. */
  static String substitute(String text, List<String> names, List<String> values) {
    return Pattern.compile("(?<![\\w.$])(" + String.join("|", names) + ")(?![\\w$])")
        .matcher(text)
        .replaceAll(name -> Matcher.quoteReplacement(values.get(names.indexOf(name.group()))));
  }

  static String substitute(String text, String name, String value) {
    return substitute(text, List.of(name), List.of(value));
  }
}
