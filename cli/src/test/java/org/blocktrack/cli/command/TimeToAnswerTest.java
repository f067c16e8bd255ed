package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.blocktrack.Backend;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.cli.model.ModelFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class TimeToAnswerTest {
  @TempDir Path folder;

  /** Rows of a, b and a label that is a tiny multiple of 3a − b. */
  private Path smallLabels() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("a,b,y\n");
    for (int row = 0; row < 80; row++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      text.append(a).append(',').append(b).append(',').append(1e-3 * (3 * a - b)).append('\n');
    }
    return Files.writeString(folder.resolve("small.csv"), text);
  }

  @Test
  @Tag("slow")
  void aLoopThatStaysUncompiledIsWarnedOf() throws Exception {
    assumeTrue(Backend.current().vectorBits() > 0);
    List<Object> command = new ArrayList<>(Child.java(UncompiledFit.class));
    command.add(1, "-XX:CompileCommand=exclude,*$Shared::dot");
    String err = Child.run(folder, command).err();
    assertTrue(err.contains("warning: The JVM did not compile the vector form of Double"), err);
  }

  /** Fits until the warm-up has given up on a loop, and then once more. */
  static final class UncompiledFit {
    public static void main(String[] args) {
      while (Backend.current().uncompiledLoops().isEmpty()) {
        Run.of("fit", "--synthetic", "500x300", "--iterations", 2000);
      }
      System.err.println(Run.of("fit", "--synthetic", "500x300", "--iterations", 10).err());
    }
  }

  @Test
  void smallLabelsDoNotPassForConvergence() throws IOException {
    double optimum =
        Run.of(
                "fit",
                smallLabels(),
                "--loss",
                "squared",
                "--method",
                "auto",
                "--relative-tolerance",
                1e-12,
                "--json")
            .json()
            .get("objective")
            .asDouble();
    assertEquals(
        optimum,
        Run.of("fit", smallLabels(), "--loss", "squared", "--json")
            .json()
            .get("objective")
            .asDouble(),
        0.0101 * optimum);
  }

  @Test
  void autoSaysWhatItChoseAndOneOverNIsOneOverTheRows() throws IOException {
    Path model = folder.resolve("model.json");
    JsonNode json =
        Run.of(
                "fit",
                "--synthetic",
                "400x9",
                "--method",
                "auto",
                "--mu",
                "1/N",
                "--model",
                model,
                "--json")
            .json();
    assertEquals("newton", json.get("method").asString());
    assertTrue(json.get("methodReason").asString().contains("passes"));
    assertEquals(1 / 400.0, json.get("mu").asDouble());
    assertEquals(1 / 400.0, ModelFiles.read(model).mu());
    assertTrue(json.get("rounds").asLong() > 2 * json.get("iterations").asLong());
  }

  @Test
  void adviceNamesNothingThatIsInUse() {
    List<Object> unfinished =
        List.of(
            "fit",
            "--synthetic",
            "400x9",
            "--agents",
            40,
            "--iterations",
            2,
            "--tolerance",
            1e-12,
            "--batch",
            5);
    String plain = Run.of(unfinished.toArray()).err();
    assertTrue(plain.contains("--method auto") && plain.contains("--chebyshev"), plain);
    String automatic = Run.of(Child.join(unfinished, "--method", "acc-vr").toArray()).err();
    assertTrue(automatic.contains("Raise --iterations"), automatic);
    assertFalse(automatic.contains("--method") || automatic.contains("--chebyshev"), automatic);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"--compress=top:2", "--local-steps=3", "--engine=deferred", "--damping=1"})
  void adviceOffersAutoOnlyIfItWouldPickAnotherMethod(String option) {
    List<Object> fit = List.of("fit", "--synthetic", "400x9", "--iterations", 2, option, "--json");
    String picked =
        Run.of(Child.join(fit, "--method", "auto").toArray()).json().get("method").asString();
    String advice =
        Run.of(Child.join(fit, "--method", picked, "--tolerance", 1e-12).toArray()).err();
    assertTrue(advice.contains("Raise --iterations"), advice);
    assertFalse(advice.contains("--method auto"), advice);
  }

  @ParameterizedTest
  @CsvSource({"--mu,1/M", "--mu,-1/N", "--chebyshev,0", "--relative-tolerance,0"})
  void badValuesAreRefused(String option, String value) {
    Run.of("fit", option + "=" + value).assertRefused(option);
  }

  @Test
  void theForecastExtendsEitherKindOfFall() {
    Forecast geometric = new Forecast(false);
    Forecast harmonic = new Forecast(true);
    for (long k = 100; k <= 1000; k += 100) {
      geometric.add(k, Math.exp(-k / 100.0));
      harmonic.add(k, 1.0 / k);
    }
    assertEquals(1000, geometric.iterationsLeft(Math.exp(-20), 1000).orElseThrow(), 1e-6);
    assertEquals(99_000, harmonic.iterationsLeft(1e-5, 1000).orElseThrow(), 1e-6);
    assertEquals("about 3 hours", Forecast.duration(9000));
  }

  @ParameterizedTest
  @CsvSource({
    "a9a,5,60,0.323379582464847",
    "w8a,5,120,0.126180686510513",
    "a9a,50,100,0.323379582464847"
  })
  void publicSetsTakeFewPassesAtOneOverN(String name, int agents, int passes, double optimum) {
    JsonNode json =
        Run.of(
                "fit",
                SharedFiles.path("data/libsvm/" + name),
                "--method",
                "auto",
                "--mu",
                "1/N",
                "--tolerance",
                1e-6,
                "--split",
                "by-label",
                "--agents",
                agents,
                "--json")
            .json();
    assertEquals(optimum, json.get("objective").asDouble(), 1e-6);
    assertTrue(json.get("gradientWork").asDouble() <= passes * json.get("rows").asDouble());
  }

  /** Taking the ripple at its sixtieth epoch for a setback costs 17% more iterations. */
  @Test
  void aRippleOfMomentumIsNoSetback() {
    JsonNode json =
        Run.of(
                "fit",
                SharedFiles.path("data/csv/winequality-red.csv"),
                "--loss=softmax",
                "--method=auto",
                "--mu=1/N",
                "--tolerance=1e-6",
                "--json")
            .json();
    assertTrue(json.get("iterations").asInt() < 5200, json.toString());
  }
}
