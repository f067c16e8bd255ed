import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes a class for each precision and stored type from the templates, which are the float ones.
 *
 * <p>Separate classes give each variant its own JIT profile and constant species. Double is derived
 * from float, not the other way, so that a sum meant to be double is never narrowed.
 */
final class Specialise {
  private static final String PACKAGE = "org/blocktrack/internal/simd";
  private static final String HEADER = "package org.blocktrack.internal.simd;\n";
  private static final Map<Integer, String> STORED =
      Map.of(0, "OfOnes", 1, "OfBytes", 4, "OfFloats", 8, "OfDoubles");
  private static final List<Integer> DENSE = List.of(1, 4, 8);
  private static final List<Integer> SPARSE = List.of(0, 1, 4, 8);

  /**
   * @param stored the bytes of a stored value in each variant; none if it reads no data
   * @param type and parameters: what its factory returns and takes, if it has one
   */
  private record Family(
      String name, List<Integer> stored, int widestBits, String type, String parameters) {
    String variant(int size, int storedBytes) {
      return (size == 4 ? "Float" : "Double")
          + name
          + (stored.isEmpty() ? "" : STORED.get(storedBytes));
    }
  }

  private static final List<Family> FAMILIES =
      List.of(
          new Family("Copies", List.of(), 512, "", ""),
          new Family("Sums", List.of(), 512, "", ""),
          new Family("Elementwise", List.of(), 512, "VectorKernels", ""),
          new Family("Exponentials", List.of(), 512, "", ""),
          new Family("Conversions", DENSE, 512, "Converter", ""),
          new Family("DenseRows", DENSE, 512, "DenseKernels", "Workspace space"),
          new Family(
              "Tiles", List.of(), 512, "RowKernels", "Panel panel, int classes, Workspace space"),
          new Family(
              "OuterProducts", List.of(), 512, "ProductKernels", "int features, Workspace space"),
          new Family("SparseRows", SPARSE, 512, "SparseKernels", ""),
          new Family("ConfinedSparseRows", SPARSE, 512, "SparseKernels", ""),
          // Few models have enough classes for a wider vector.
          new Family(
              "SparseClasses", SPARSE, 256, "RowKernels", "SparseKernels rows, int classes"));

  private final Path sources;
  private final Path out;
  private final Template.Vocabulary words;
  private final Set<Path> written = new HashSet<>();

  private Specialise(Path sources, Path out) throws IOException {
    this.sources = sources;
    this.out = out;
    words =
        new Template.Vocabulary(
            template("Lanes"),
            template("OneLane"),
            Files.readString(sources.resolve("java/" + PACKAGE + "/Sample.java")));
  }

  /** Takes the folder src/main, and the one to write to. */
  public static void main(String[] args) throws IOException {
    new Specialise(Path.of(args[0]), Files.createDirectories(Path.of(args[1], PACKAGE))).run();
  }

  private String template(String name) throws IOException {
    String file = "templates/" + PACKAGE + "/" + name.replace("Confined", "") + ".java";
    String text = Code.withoutComments(Files.readString(sources.resolve(file)));
    return name.startsWith("Confined")
        ? text.replace("CONFINED = false", "CONFINED = true")
            .replace(name.replace("Confined", ""), name)
        : text;
  }

  private void run() throws IOException {
    StringBuilder factories = new StringBuilder();
    for (Family family : FAMILIES) {
      factories.append(write(family));
    }
    save(
        "Variants",
        HEADER
            + "import org.blocktrack.internal.memory.Workspace;\n"
            + "final class Variants {\nprivate Variants() {}\n"
            + factories
            + "}\n");
    save(
        "VectorLoops",
        Code.methods(template("Elementwise")).stream()
            .filter(method -> method.modifiers().contains("public") && Forms.isLoop(method))
            .map(method -> "  " + method.header() + ";\n")
            .collect(
                Collectors.joining(
                    "",
                    HEADER
                        + "import java.lang.foreign.MemorySegment;\n"
                        + "/** The template Elementwise describes these. */\n"
                        + "public interface VectorLoops {\n",
                    "}\n")));
    try (Stream<Path> files = Files.list(out)) {
      for (Path stale : files.filter(file -> !written.contains(file)).toList()) {
        Files.delete(stale);
      }
    }
  }

  /** Returns the factory, which takes the bytes of a number and of a stored value first. */
  private String write(Family family) throws IOException {
    String floats = new Template(template(family.name()), words).write();
    String arguments = family.parameters().replaceAll("\\w+ (\\w+)", "$1");
    List<String> cases = new ArrayList<>();
    for (int size : List.of(4, 8)) {
      String text =
          size == 4
              ? floats
              : floats
                  .replace("float", "double")
                  .replace("Float", "Double")
                  .replace("FLOAT", "DOUBLE");
      for (int stored : family.stored().isEmpty() ? List.of(size) : family.stored()) {
        String name = family.variant(size, stored);
        String converting = Expansion.choose(text, "STORED == SIZE", stored == size);
        save(
            name,
            Code.substitute(
                    Expansion.choose(converting, "STORED == 1", stored == 1),
                    FAMILIES.stream().map(Family::name).toList(),
                    FAMILIES.stream().map(other -> other.variant(size, stored)).toList())
                .replace("\"CLASS.", "\"" + name + ".")
                .replace("STORED = 4", "STORED = " + stored)
                .replace("WIDEST_BITS = 512", "WIDEST_BITS = " + family.widestBits()));
        cases.add("case %d%d -> new %s(%s);\n".formatted(size, stored, name, arguments));
      }
    }
    return family.type().isEmpty()
        ? ""
        : """
        static %s new%s(int size, int stored%s) {
        return switch (10 * size + stored) {
        %sdefault -> throw new AssertionError();
        };
        }
        """
            .formatted(
                family.type(),
                family.name(),
                arguments.isEmpty() ? "" : ", " + family.parameters(),
                String.join("", cases));
  }

  private void save(String name, String text) throws IOException {
    Path file = out.resolve(name + ".java");
    written.add(file);
    if (!Files.exists(file) || !Files.readString(file).equals(text)) {
      Files.writeString(file, text);
    }
  }
}
