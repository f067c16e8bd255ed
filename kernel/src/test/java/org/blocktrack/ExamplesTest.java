package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs every Java example in the README and the manual. */
class ExamplesTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)```java\\R(.*?)```");

  static Stream<String> examples() throws IOException {
    Path root = Path.of(System.getProperty("blocktrack.root"));
    String manual =
        Files.readString(root.resolve("README.md"))
            + Files.readString(root.resolve("docs/embedding.md"))
            + Files.readString(root.resolve("docs/links.md"));
    return EXAMPLE.matcher(manual).results().map(match -> match.group(1));
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("examples")
  void itReachesItsOptimum(String source, @TempDir Path folder) throws Exception {
    Path program = Files.writeString(folder.resolve("Example.java"), source);
    String last = Jvm.run(program.toString(), Jvm.SIMD).lines().toList().getLast();
    if (last.startsWith("near 2: ")) {
      assertEquals(2, Double.parseDouble(last.substring("near 2: ".length())), 0.1);
    } else {
      assertTrue(last.startsWith("CONVERGED"), last);
    }
  }
}
