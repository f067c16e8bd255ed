import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The vector and the plain forms of one loop of a template. docs/contributing/jit.md says why. */
final class Forms {
  private static final Map<String, String> WIDTHS =
      Map.of("slice", "SIZE", "storedSlice", "STORED", "intSlice", "4");
  private static final Pattern SLICE =
      Pattern.compile("(?:MemorySegment )?(\\w+) =\\s+(slice|storedSlice|intSlice)\\(([^;]*)\\);");

  private static final Pattern STEP = Pattern.compile("(\\w+) \\+= ([^;{]+)\\) \\{");

  private static final Pattern VECTOR_CALL =
      Pattern.compile("FloatVector|(?<![\\w.])(load|entries|store|read|write|splat)\\(");

  private static final Pattern VECTOR_WORD = Pattern.compile("(?<![\\w.])[a-z]\\w+\\(");

  /**
   * Past 18,000 nodes C2 inlines only the methods that the JDK forces it to. The Vector API's are
   * forced, and a slice's are not. A word takes about 500 nodes.
   */
  private static final int MOST_WORDS_BEFORE_A_SLICE = 24;

  /** Only C2 removes the array, so it shows whether C2 has compiled the method. */
  private static final String IDLE =
      "\n"
          + "if (idle != 0) { long[] _ = new long[Exercise.MARKER_LONGS]; for (int turn$ = 0; turn$"
          + " < idle; turn$++) {} return; }";

  /**
   * Taking one of these branches has the method compiled again, with more nodes ahead of its loop.
   */
  private static final String RETRIES =
      "if (idle != 0) { if (idle == -1) { FloatVector _ = splat(idle); }"
          + " if (idle == -2) { FloatVector _ = abs(splat(idle)); }"
          + " if (idle == -3) { FloatVector _ = splat(idle); } }\n";

  private final Code.Method loop;
  private final String body;
  private final List<Slice> slices = new ArrayList<>();

  /** The arguments are a segment, a start and a length. */
  private record Slice(String text, String name, String width, List<String> arguments) {
    String segment() {
      return arguments.getFirst();
    }
  }

  Forms(Code.Method loop, Collection<Code.Method> helpers) {
    this.loop = loop;
    String expanded = Expansion.inline(loop.body(), helpers);
    body = expanded.replaceAll("MemorySegment \\w+ = null; ", "");
    for (Matcher slice = SLICE.matcher(body); slice.find(); ) {
      String width = WIDTHS.get(slice.group(2));
      slices.add(new Slice(slice.group(), slice.group(1), width, Code.split(slice.group(3))));
    }
    require(loop.type().equals("void"), "must return nothing; write its result to an array");
    require(
        !Pattern.compile("mulAdd\\(\\s*(load|entries)\\(").matcher(body).find(),
        "has a load as its first factor, which C2 cannot fold; make it the second");
    String beforeSlices =
        slices.isEmpty() ? "" : body.substring(0, body.indexOf(slices.getLast().text()));
    require(
        VECTOR_WORD.matcher(beforeSlices).results().count() <= MOST_WORDS_BEFORE_A_SLICE,
        "makes a slice after so much vector code that C2 may not inline it; make it earlier");
  }

  static boolean isLoop(Code.Method method) {
    return VECTOR_CALL.matcher(method.body()).find();
  }

  private void require(boolean condition, String fault) {
    if (!condition) {
      throw new IllegalArgumentException("The loop " + loop.name() + " " + fault + ".");
    }
  }

  private static int startOfVectors(String text) {
    return Code.startOfStatement(
        text, VECTOR_CALL.matcher(text).results().findFirst().orElseThrow().start());
  }

  /** The segments that it works on, as expressions. */
  List<String> segments() {
    return slices.stream().map(Slice::segment).distinct().toList();
  }

  /** Whether element j of each output depends on element j of each input, and on nothing else. */
  boolean isElementwise() {
    return !slices.isEmpty()
        && !isInLanes()
        && slices.stream().allMatch(slice -> slice.arguments().getLast().equals("length"));
  }

  /** Whether the vector form leaves the elements after the last whole vector to the plain one. */
  boolean leavesARest() {
    return isElementwise() && !loop.body().contains("fill(");
  }

  private boolean isInLanes() {
    return loop.annotations().contains("@InLanes");
  }

  /** Declares every slice first, since an unrolled one is made inside a block. */
  private String withSlices(
      String text, String declaration, BiFunction<Slice, Integer, String> made) {
    String result = text;
    for (int index = 0; index < slices.size(); index++) {
      result = result.replace(slices.get(index).text(), made.apply(slices.get(index), index));
    }
    return slices.stream()
            .map(slice -> declaration.replace("#", slice.name()))
            .collect(Collectors.joining())
        + result;
  }

  private static String withOffsets(
      String text, BiFunction<String, String, String> offset, String... calls) {
    String result = text;
    for (String name : calls) {
      result =
          Code.replaceCalls(
              result,
              name,
              given -> {
                List<String> changed = new ArrayList<>(given);
                changed.set(1, offset.apply(given.get(0), "(" + given.get(1) + ")"));
                return name + "(" + String.join(", ", changed) + ")";
              });
    }
    return result;
  }

  /**
   * Its checks tell C2 each segment's class and owner, so that no access has to ask. An idle call
   * makes the slices, and then only goes round an empty loop.
   */
  String vector(boolean confined, Collection<Code.Method> lanes) {
    int start = startOfVectors(body);
    String text = body.substring(0, start) + IDLE + body.substring(start);
    if (confined || !loop.annotations().contains("@Counted")) {
      // C2 cannot count a masked counter, yet knows that its offsets fit into an address.
      text = STEP.matcher(text).replaceAll("$1 = ($1 + $2) & 2 * Platform.LONGEST_RUN - 1) {");
    }
    String check =
        "MemorySegment %1$s = %2$s; if (%1$s.getClass() != NativeMemory.NATIVE"
            + (confined ? "" : " || !%1$s.isAccessibleBy(Direct.STRANGER)")
            + ") { throw new AssertionError(); }\n";
    return Expansion.inline(RETRIES, lanes)
        + "Direct.surviveFaults();\n"
        + segments().stream()
            .map(segment -> check.formatted(local(segment), segment))
            .collect(Collectors.joining())
        + Expansion.inline(withSlices(text, "MemorySegment # = null; ", Forms::sliced), lanes);
  }

  /** What a check says of a field is lost when the field is read again. */
  private static String local(String segment) {
    return segment.replace('.', '$') + "$checked";
  }

  /**
   * The form without an alignment has a bridge method, whose profile other segments can spoil. A
   * length that is known to be positive spares each slice a branch.
   */
  private static String sliced(Slice slice, int index) {
    return "%s = %s.asSlice((long) (%s) * %s, Math.max(1, %s) * (long) %4$s, 1);"
        .formatted(
            slice.name(),
            local(slice.segment()),
            slice.arguments().get(1),
            slice.width(),
            slice.arguments().get(2));
  }

  /** Takes one number at a time, from element {@code done$} on. It makes no slice. */
  String plain(Collection<Code.Method> oneLane) {
    String text =
        withSlices(
            body,
            "MemorySegment # = null; long #$ = 0; ",
            (slice, _) ->
                "%s = %s; %1$s$ = done$ + (%s);"
                    .formatted(slice.name(), slice.segment(), slice.arguments().get(1)));
    String lane = isInLanes() ? " + lane$" : "";
    text = withOffsets(text, (name, at) -> name + "$ + " + at + lane, "load", "entries", "store");
    text = withOffsets(text, (_, at) -> at + lane, "read", "write");
    if (!slices.isEmpty()) {
      text = STEP.matcher(text).replaceAll("$1 += Stride.of($2)) {");
    }
    return isInLanes()
        ? "for (int lane$ = 0; lane$ < COUNT; lane$++) {\n" + scalar(text, oneLane) + "}\n"
        : scalar(Code.substitute(text, "COUNT", "1"), oneLane);
  }

  /** An elementwise loop on copies in arrays, which the JIT can turn into vectors by itself. */
  String onCopies(Collection<Code.Method> oneLane) {
    StringBuilder stores = new StringBuilder();
    String text =
        withSlices(
            body,
            "float[] # = null; ",
            (slice, index) -> {
              String run =
                  "%d, %s, done$ + (%s), length"
                      .formatted(index, slice.segment(), slice.arguments().get(1));
              if (body.matches("(?s).*\\bstore\\(\\s*" + slice.name() + ",.*")) {
                stores.append("copies$.put(").append(run).append(");\n");
              }
              return body.matches("(?s).*\\b(load|entries)\\(\\s*" + slice.name() + ",.*")
                  ? "%s = copies$.fetch(%s, %s);".formatted(slice.name(), run, slice.width())
                  : "%s = copies$.array(%d);".formatted(slice.name(), index);
            });
    text = text.replaceAll("\\b(load|entries)\\(", "read(").replaceAll("\\bstore\\(", "write(");
    return scalar(Code.substitute(text, "COUNT", "1"), oneLane) + stores;
  }

  private static String scalar(String text, Collection<Code.Method> oneLane) {
    return Expansion.inline(text, oneLane)
        .replaceAll("FloatVector (\\w+) = null;", "float $1 = 0;")
        .replace("FloatVector", "float");
  }
}
