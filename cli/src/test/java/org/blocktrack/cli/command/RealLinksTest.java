package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class RealLinksTest {
  private static Run run(String command, String options, Object... more) {
    return Run.of(
        Child.join(List.of((command + " --synthetic 200x30 " + options).split(" ")), more)
            .toArray());
  }

  private static JsonNode onAgaricus(String options) {
    List<Object> command =
        List.of(
            "fit",
            SharedFiles.path("data/libsvm/agaricus.txt.train"),
            "--agents",
            7,
            "--split",
            "by-label",
            "--json");
    JsonNode json = Run.of(Child.join(command, (Object[]) options.split(" ")).toArray()).json();
    assertEquals("converged", json.get("stop").asString());
    return json;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--link-failures 0.5 --tolerance 1e-3",
        "--method diging --link-failures 0.8 --tolerance 1e-9",
        "--method r-fast --message-loss 0.3 --tolerance 1e-9",
        "--method admm --message-loss 0.3 --tolerance 1e-9"
      })
  void defaultStepsReachTheOptimumOnBadLinks(String options) {
    double optimum = onAgaricus("--method auto --tolerance 1e-14").get("objective").asDouble();
    double tolerance = Double.parseDouble(options.substring(options.lastIndexOf(' ') + 1));
    assertEquals(optimum, onAgaricus(options).get("objective").asDouble(), tolerance);
  }

  @Test
  void fourBitsTakeATenthOfTheBytes() {
    double whole = onAgaricus("--method diging --tolerance 1e-9").get("bytesSent").asDouble();
    assertTrue(
        onAgaricus("--method beer --compress quantize:4 --tolerance 1e-9")
                .get("bytesSent")
                .asDouble()
            < whole / 10);
  }

  @ParameterizedTest
  @CsvSource({
    "--method beer --compress top:3 --consensus-step 0.05, 'compression top:3, consensus step"
        + " 0.05'",
    "--method proxskip --local-steps 4, '4 local steps, consensus step 0.25'",
    "--method auto --message-loss 0.25, r-fast",
    "--link-failures 0.5, links down with probability 0.5"
  })
  void theSummaryNamesWhatIsInForce(String options, String words) {
    Run run = run("fit", options);
    assertEquals(0, run.status(), run.err());
    assertTrue(run.out().contains(words), run.out());
  }

  @ParameterizedTest
  @CsvSource({
    "--link-failures 30, --link-failures",
    "--message-loss 1, --message-loss",
    "--message-loss 0.1, 'These can: r-fast, admm'",
    "--compress top:3, 'These can: choco, beer'",
    "--method beer --compress top:31, the model's 30 weights",
    "--method beer --compress quantize:1, 2 to 16 bits",
    "--method beer --compress top, top:K",
    "--method admm --consensus-step 0, --consensus-step",
    "--method proxskip --local-steps 0.5, --local-steps"
  })
  void badOptionsAreRefused(String options, String words) {
    run("fit", options).assertRefused(words);
  }

  @Test
  @Tag("slow")
  void whereCompareStopsDependsOnNeitherTheClockNorTheTrace(@TempDir Path folder) {
    String options = "--methods diging,beer --tolerance 1e-12 --mu 0.01 --json";
    List<String> plain = run("compare", options).json().findValuesAsString("iterations");
    assertEquals(2, plain.size());
    assertEquals(
        plain,
        run("compare", options, "--trace", folder.resolve("t.csv"))
            .json()
            .findValuesAsString("iterations"));
  }

  @Test
  void compareCompressesWhereItCanButGivesAllTheSameLinks() {
    JsonNode results =
        run("compare", "--methods diging,beer,auto --compress top:3 --iterations 10 --json")
            .json()
            .get("results");
    assertEquals(10 * 10 * 2 * 30 * 8, results.get(0).get("bytesSent").asDouble());
    assertEquals(10 * 10 * 2 * 3 * 9, results.get(1).get("bytesSent").asDouble());
    run("compare", "--methods r-fast,diging --message-loss 0.1")
        .assertRefused("diging cannot bear lost messages");
  }
}
