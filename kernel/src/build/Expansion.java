import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Writes out what C2 would otherwise have to see through. It allocates a vector or a slice that
 * crosses a call which it did not inline, or that lies in an array.
 */
final class Expansion {
  private static final Pattern CONSTANT = Pattern.compile("static final int ([A-Z_]+) = (\\d+);");
  private static final Pattern COUNTED =
      Pattern.compile("for \\(int (\\w+) = 0; \\1 < ([A-Z_]+); \\1\\+\\+\\) \\{");
  private static final Pattern ARRAY =
      Pattern.compile("([\\w\\[\\]]+)\\[] (\\w+) = new \\w+\\[([A-Z_]+)](?:\\[([A-Z_]*)])?;");

  private Expansion() {}

  /** Replaces calls of the helpers by their bodies. An argument is repeated wherever it is used. */
  static String inline(String text, Collection<Code.Method> helpers) {
    String result = text;
    for (String before = ""; !result.equals(before); ) {
      before = result;
      for (Code.Method helper : helpers) {
        result = Code.replaceCalls(result, helper.name(), arguments -> call(helper, arguments));
      }
    }
    return result;
  }

  private static String call(Code.Method helper, List<String> arguments) {
    String body = helper.body();
    for (int index = 0; index < arguments.size(); index++) {
      if (arguments.get(index).matches("(?s)\\w+ ->.*")) {
        String[] lambda = arguments.get(index).split(" ->", 2);
        body =
            Code.replaceCalls(
                body,
                helper.names().get(index) + "\\.apply",
                given -> Code.substitute(lambda[1], lambda[0], given.getFirst()));
      }
    }
    List<String> values = arguments.stream().map(Expansion::bracketed).toList();
    body = Code.substitute(body, helper.names(), values).strip();
    return helper.type().equals("void")
        ? "{" + body + "}"
        : bracketed(body.replaceFirst("(?s)^return(.*);$", "$1").strip());
  }

  /**
   * Keeps one branch of each choice in brackets that has this condition. javac would drop the other
   * too, but only after it had checked it once for every choice around it.
   */
  static String choose(String text, String condition, boolean holds) {
    return Code.rewriteBrackets(
        text,
        Pattern.compile("\\((?=\\s*" + condition + "\\s+\\?)"),
        choice -> {
          List<String> branches = Code.split(choice.substring(choice.indexOf('?') + 1), ':');
          return "("
              + (holds
                  ? branches.getFirst()
                  : String.join(" : ", branches.subList(1, branches.size())))
              + ")";
        });
  }

  /** A name or a chain of calls needs no brackets, and nested ones cost javac dearly. */
  private static String bracketed(String expression) {
    int at = 0;
    while (at < expression.length()) {
      char next = expression.charAt(at);
      if (next == '(' && at > 0) {
        at = Code.afterClosing(expression, at);
      } else if (Character.isJavaIdentifierPart(next)
          || next == '.'
          || Character.isWhitespace(next)) {
        at++;
      } else {
        return next == '(' && Code.afterClosing(expression, 0) == expression.length()
            ? expression
            : "(" + expression + ")";
      }
    }
    return expression;
  }

  /**
   * Unrolls the loops that count from 0 to one of the template's own literal constants, and gives
   * each element of a local array of such a length a variable of its own.
   */
  static String unroll(String source) {
    Map<String, Integer> constants =
        CONSTANT
            .matcher(source)
            .results()
            .collect(
                Collectors.toMap(each -> each.group(1), each -> Integer.valueOf(each.group(2))));
    String text = source;
    for (Code.Method method : Code.methods(source)) {
      text = text.replace(method.body(), scalarise(unroll(method.body(), constants), constants));
    }
    return text;
  }

  private static String unroll(String body, Map<String, Integer> constants) {
    for (Matcher loop = COUNTED.matcher(body); loop.find(); ) {
      if (constants.containsKey(loop.group(2))) {
        int end = Code.afterClosing(body, loop.end() - 1);
        StringBuilder turns = new StringBuilder(body.substring(0, loop.start()));
        for (int turn = 0; turn < constants.get(loop.group(2)); turn++) {
          turns.append(
              Code.substitute(body.substring(loop.end() - 1, end), loop.group(1), "" + turn));
        }
        return unroll(turns + body.substring(end), constants);
      }
    }
    return body;
  }

  private static String scalarise(String body, Map<String, Integer> constants) {
    Matcher array = ARRAY.matcher(body);
    if (!array.find()) {
      return body;
    }
    Integer columns = array.group(4) == null ? null : constants.get(array.group(4));
    String type = columns == null ? array.group(1) : array.group(1).replace("[]", "");
    StringBuilder variables = new StringBuilder();
    for (int row = 0; row < constants.get(array.group(3)); row++) {
      for (int column = 0; column < (columns == null ? 1 : columns); column++) {
        variables.append(
            "%s %s_%d%s = %s; "
                .formatted(
                    type,
                    array.group(2),
                    row,
                    columns == null ? "" : "_" + column,
                    type.equals("float") ? "0" : "null"));
      }
    }
    String element = "(?<![\\w.])(" + array.group(2) + ")\\[(\\d+)]";
    String text = body.replace(array.group(), variables);
    return scalarise(
        columns == null
            ? text.replaceAll(element, "$1_$2")
            : text.replaceAll(element + "\\[(\\d+)]", "$1_$2_$3"),
        constants);
  }
}
