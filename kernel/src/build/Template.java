import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Replaces each loop of a template by its forms, the choice among them, and a sample call. */
final class Template {
  /** A jump table of over 325 bytes, which is the most that C2 inlines. No width is negative. */
  private static final String APART =
      IntStream.range(-82, 0)
          .mapToObj(Integer::toString)
          .collect(
              Collectors.joining(
                  ", ",
                  "if (Platform.BITS < 0) { switch (Platform.BITS) { case ",
                  " -> throw new AssertionError(); default -> {} } }\n"));

  private final Vocabulary words;
  private final String source;
  private final List<Code.Method> helpers;
  private final StringBuilder members = new StringBuilder();
  private final StringBuilder shared = new StringBuilder();
  private final StringBuilder confined = new StringBuilder();
  private final List<String> samples = new ArrayList<>();

  /** The texts of the classes Lanes, OneLane and Sample. */
  record Vocabulary(
      String lanes, List<Code.Method> vectors, List<Code.Method> scalars, String sample) {
    Vocabulary(String lanes, String oneLane, String sample) {
      this(lanes, Code.methods(lanes), Code.methods(oneLane), sample);
    }

    /** Those that are written in terms of the others, and so serve every form. */
    Stream<Code.Method> derived() {
      return vectors.stream()
          .filter(word -> scalars.stream().noneMatch(twin -> twin.name().equals(word.name())))
          .filter(
              word ->
                  !word.type().equals("MemorySegment") && !word.modifiers().contains("private"));
    }

    /** The constants and the nested classes. */
    String constants() {
      String text = lanes.substring(lanes.indexOf(" {") + 2, lanes.lastIndexOf('}'));
      for (Code.Method word : vectors) {
        text = text.replace(word.text(), "");
      }
      return text.replace("private Lanes() {}", "");
    }
  }

  Template(String text, Vocabulary words) {
    this.words = words;
    source = Expansion.unroll(text);
    helpers =
        Stream.concat(Code.methods(source).stream().filter(Template::isHelper), words.derived())
            .toList();
  }

  private static boolean isHelper(Code.Method method) {
    return method.header().contains("FloatVector") || method.annotations().contains("@Expanded");
  }

  /** The class for floats, still under the template's name. */
  String write() {
    String text = source;
    for (Code.Method method : Code.methods(source)) {
      String replacement =
          isHelper(method)
              ? ""
              : Forms.isLoop(method)
                  ? loop(method)
                  : declared(method, Expansion.inline(method.body(), helpers));
      text = text.replace(method.text(), replacement);
    }
    text = text.replaceAll("import static .*\\.Lanes\\..*\\R|(?m)^@SuppressWarnings.*\\R", "");
    text = text.replaceFirst("(?m)^final class ", "@SuppressWarnings(\"cast\")\n$0");
    if (!source.contains(".Lanes.")) {
      return text;
    }
    int imports = text.indexOf('\n') + 1;
    int opening = text.indexOf('{') + 1;
    return text.substring(0, imports)
        + words
            .lanes()
            .lines()
            .filter(line -> line.startsWith("import "))
            .collect(Collectors.joining("\n"))
        + "\nimport org.blocktrack.internal.memory.*;"
        + text.substring(imports, opening)
        + words.constants()
        + text.substring(opening, text.lastIndexOf('}'))
        + """
        private static final Loop.Calls CALLS = new Loop.Calls() {
          @Override
          public void call(int loop, Sample sample, boolean vectors, int idle) {
            switch (loop) {
              %s
              default -> throw new AssertionError();
            }
          }
        };
        %s
        private static final class Shared {
        %s}
        private static final class Confined {
        %s}
        }
        """
            .formatted(String.join("\n", samples), members, shared, confined);
  }

  /**
   * No loop or public method is inlined, so that its callers are compiled once, and are left alone
   * when a loop changes its form.
   */
  private static String declared(Code.Method method, String body) {
    return "%s  %s%s {\n%s%s  }\n"
        .formatted(
            method.annotations().contains("@Override") ? "  @Override\n" : "",
            method.modifiers(),
            method.header(),
            method.modifiers().contains("public") || Forms.isLoop(method) ? APART : "",
            body);
  }

  private static String form(String name, String first, Code.Method loop, String body) {
    return "static void %s(%s, %s) {\n%s%s}\n"
        .formatted(name, first, String.join(", ", loop.parameters()), APART, body);
  }

  private String loop(Code.Method loop) {
    Forms forms = new Forms(loop, helpers);
    String name = loop.name();
    if (shared.indexOf("void " + name + "(") >= 0) {
      throw new IllegalArgumentException("Two loops are called " + name + ". Rename one.");
    }
    writePlain(loop, forms);
    shared.append(form(name, "int idle", loop, forms.vector(false, words.vectors())));
    String choice = choice(loop, forms, "Shared");
    List<String> conditions = new ArrayList<>(List.of("Platform.BITS > 0"));
    if (loop.names().contains("length")) {
      conditions.add("length >= COUNT && length <= Platform.LONGEST_RUN");
    }
    if (loop.names().contains("count")) {
      conditions.add("count <= Platform.LONGEST_RUN");
    }
    if (!forms.segments().isEmpty()) {
      confined.append(form(name, "int idle", loop, forms.vector(true, words.vectors())));
      conditions.add(ofAll("Direct.canSlice", forms.segments()));
      choice =
          "if (%s) {\n%s} else {\n%s}"
              .formatted(
                  ofAll("Direct.isUnconfined", forms.segments()),
                  choice,
                  choice(loop, forms, "Confined"));
    }
    return declared(
        loop,
        "if (%s) {\n%s} else {\n%s$plain(null, %s);\n}\n"
            .formatted(
                String.join(" && ", conditions), choice, name, String.join(", ", loop.names())));
  }

  private static String ofAll(String test, List<String> segments) {
    return segments.stream()
        .map(each -> test + "(" + each + ")")
        .collect(Collectors.joining(" && "));
  }

  /** A template may give a faster plain form of its own, under the loop's name and "Plainly". */
  private void writePlain(Code.Method loop, Forms forms) {
    String name = loop.name();
    String arguments = String.join(", ", loop.names());
    boolean given = source.contains("void " + name + "Plainly(");
    if (!given || forms.leavesARest()) {
      members.append(form(name + "$scalar", "int done$", loop, forms.plain(words.scalars())));
    }
    String body = name + (given ? "Plainly(" : "$scalar(0, ") + arguments + ");\n";
    if (forms.isElementwise() && !given) {
      members.append(
          form(
              name + "$copied",
              "Copies copies$, int done$",
              loop,
              forms.onCopies(words.scalars())));
      body =
          """
          if (length < Copies.SHORTEST) { %s } else {
          Copies copies$ = Copies.ofThisThread();
          for (int done$ = 0, part$; done$ < length; done$ += part$) {
            part$ = Math.min(Copies.LONGEST, length - done$);
            %s$copied(copies$, done$, %s);
          }}
          """
              .formatted(body, name, Code.substitute(arguments, "length", "part$"));
    }
    members.append(
        form(
            name + "$plain",
            "Loop loop$",
            loop,
            "long start$ = Loop.start(loop$);\n" + body + "Loop.stop(loop$, start$);\n"));
  }

  /** Also declares the form's Loop, and writes its sample call. */
  private String choice(Code.Method loop, Forms forms, String kind) {
    String name = loop.name();
    String arguments = String.join(", ", loop.names());
    String vectors = "%s.%s(IDLE, %s);".formatted(kind, name, arguments);
    if (forms.leavesARest()) {
      vectors =
          "int whole$ = length & -COUNT;\n%s\nif (whole$ < length) { %s$scalar(whole$, %s); }"
              .formatted(
                  Code.substitute(vectors, "length", "whole$"),
                  name,
                  Code.substitute(arguments, "length", "length - whole$"));
    }
    members.append(
        "private static final Loop %1$s$%2$s = new Loop(\"CLASS.%1$s\", %3$s, COUNT, CALLS, %4$d);\n"
            .formatted(name, kind, kind.equals("Confined"), samples.size()));
    samples.add(
        "case %d -> {\n%s\nif (vectors) { %s } else { %s$plain(null, %s); }\n}"
            .formatted(
                samples.size(),
                sampleArguments(loop),
                vectors.replace("IDLE", "idle"),
                name,
                arguments));
    return "if (%1$s$%2$s.isReady()) {\n%3$s\n} else {\n%1$s$plain(%1$s$%2$s, %4$s);\n}\n"
        .formatted(name, kind, vectors.replace("IDLE", "0"), arguments);
  }

  /** By the parameter's name if Sample has a method of that name, and otherwise by its type. */
  private String sampleArguments(Code.Method loop) {
    StringBuilder text = new StringBuilder();
    for (int index = 0; index < loop.parameters().size(); index++) {
      String parameter = loop.parameters().get(index);
      String name = loop.names().get(index);
      String value =
          words.sample().contains("\n  " + parameter.replace("long ", "int ") + "()")
              ? "sample." + name + "()"
              : switch (parameter.replaceAll(" .*", "")) {
                case "MemorySegment" -> "sample.segment(" + index + ")";
                case "Operand" -> "sample.operand(" + index + ")";
                case "float[]" -> "sample.floats(" + index + ")";
                case "double" -> "sample.number(" + index + ")";
                case "int", "long" -> "sample.offset(" + index + ")";
                default ->
                    throw new IllegalArgumentException(
                        "Give Sample a method for " + parameter + ".");
              };
      text.append(parameter).append(" = ").append(value).append("; ");
    }
    return text.toString();
  }
}
