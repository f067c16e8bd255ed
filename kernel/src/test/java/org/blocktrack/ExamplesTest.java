package org.blocktrack;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Compiles and runs every Java example in the README and the manual. */
class ExamplesTest {
  private static final Pattern EXAMPLE = Pattern.compile("(?s)```java\\R(.*?)```");

  private static Stream<String> examplesIn(String... pages) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String page : pages) {
      text.append(Files.readString(Path.of(System.getProperty("blocktrack.root"), page)));
    }
    return EXAMPLE.matcher(text).results().map(match -> match.group(1));
  }

  static Stream<String> manual() throws IOException {
    return examplesIn(
        "docs/embedding.md", "docs/links.md", "docs/quadratics.md", "docs/solving-again.md");
  }

  @Test
  void theReadmesExampleReachesItsOptimum(@TempDir Path folder) throws Exception {
    assertReachesItsOptimum(examplesIn("README.md").findFirst().orElseThrow(), folder);
  }

  @ParameterizedTest(name = "example {index}")
  @MethodSource("manual")
  @Tag("slow")
  void soDoThoseOfTheManual(String source, @TempDir Path folder) throws Exception {
    assertReachesItsOptimum(source, folder);
  }

  private static void assertReachesItsOptimum(String source, Path folder) throws Exception {
    Path program = Files.writeString(folder.resolve("Example.java"), source);
    String last = Jvm.run(program.toString(), Jvm.SIMD).lines().toList().getLast();
    if (last.startsWith("near 2: ")) {
      assertEquals(2, Double.parseDouble(last.substring("near 2: ".length())), 0.1);
    } else {
      assertTrue(last.startsWith("CONVERGED"), last);
    }
  }
}
