package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.data.Fixtures;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Standard output holds the result alone, and all of it. */
@EnabledOnOs(OS.LINUX)
class StandardOutputTest {
  @TempDir Path folder;

  private Path modelOf(String rows) {
    Path model = folder.resolve("model.json");
    Run.of("fit", Fixtures.file(folder, rows), "--agents", 1, "--model", model, "--json").json();
    return model;
  }

  @Test
  @Tag("slow")
  void labelsStayApartWithoutALocale() throws Exception {
    String rows = "1,是的\n-1,不是\n";
    List<Object> predict =
        Child.java(Main.class, "predict", modelOf(rows), Fixtures.file(folder, rows));
    assertEquals(
        "是的\n不是\n",
        Child.run(folder, Child.join(List.of("env", "LC_ALL=C"), predict.toArray())).out());
  }

  @Test
  void labelsThatWouldPrintAlikeAreEscaped() {
    String rows = "1,\"a\tb\"\n-1,a b\n";
    List<String> lines =
        Run.of("predict", modelOf(rows), Fixtures.file(folder, rows)).out().lines().toList();
    assertEquals(List.of("\"\"\"a\\tb\"\"\"", "\"\"\"a b\"\"\""), lines);
  }

  @Test
  @Tag("slow")
  void aResultThatCannotBeWrittenIsAFailure() throws Exception {
    List<Object> fit = Child.java(Main.class, "fit", "--synthetic", "20x2", "--json");
    Child.run(
            folder, Child.join(List.of("sh", "-c", "exec \"$@\" >/dev/full", "sh"), fit.toArray()))
        .assertRefused("Standard output could not be written");
  }

  @Test
  void aRewrittenModelKeepsItsMode() throws IOException {
    Path model = modelOf("1,a\n-1,b\n");
    Files.setPosixFilePermissions(model, PosixFilePermissions.fromString("rw-------"));
    modelOf("2,a\n-1,b\n");
    assertEquals("rw-------", PosixFilePermissions.toString(Files.getPosixFilePermissions(model)));
  }
}
