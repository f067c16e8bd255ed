package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.blocktrack.Method;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class FitCommandTest {
  @TempDir Path folder;

  private static Run fit(Object... more) {
    return Run.of(Child.join(List.of("fit", "--synthetic", "200x20"), more).toArray());
  }

  @Test
  void theJsonHasTheContractsKeys() {
    var json = Run.of("fit", "--json").json();
    assertTrue(
        json.propertyNames()
            .containsAll(
                List.of(
                    "rows",
                    "features",
                    "agents",
                    "method",
                    "engine",
                    "backend",
                    "iterations",
                    "stop",
                    "objective",
                    "gradientNorm",
                    "consensus",
                    "accuracy",
                    "seconds",
                    "secondsPerIteration")));
    assertEquals("converged", json.get("stop").asString());
    assertTrue(Math.pow(json.get("gradientNorm").asDouble(), 2) / 0.2 <= 1e-3);
    assertTrue(json.get("secondsPerIteration").asDouble() > 0);
  }

  @Test
  void theExitStatusTellsHowTheRunEnded() {
    assertEquals(7, fit("--iterations", 7, "--json").json().get("iterations").asInt());
    assertEquals(
        Math.log(2), fit("--iterations", 0, "--json").json().get("objective").asDouble(), 1e-15);
    assertEquals(1, fit("--iterations", 7, "--tolerance", 1e-9).status());
    Path model = folder.resolve("model");
    Run diverged = fit("--step", 1e4, "--model", model, "--json");
    assertEquals(1, diverged.status());
    assertTrue(diverged.err().contains("Try the default step"), diverged.err());
    assertFalse(Files.exists(model));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--step 0|--step is 0",
        "--step 1,2,3|--step is 1,2,3",
        "--step 1d|--step is 1d",
        "--batch none|--batch is none",
        "--blocks 21|at most the 20 features",
        "--mu -1|--mu is -1",
        "--mu NaN|--mu is NaN",
        "--method adam|drbsgt, dsgt",
        "--resume|need --checkpoint",
        "--l1 1|These can: block-sonata",
        "--directed|These can: atc",
        "--threads 0|--threads is 0",
        "--engine deferred --method diging|deferred engine cannot",
        "--box 1|--box is 1",
        "--precision half|--precision",
        "--trace no/such/folder.csv|create the folder",
        "--trace same --report same|two outputs"
      })
  void badOptionsAreNamed(String options, String words) {
    fit((Object[]) options.split(" ")).assertRefused(words);
  }

  @Test
  void aCheckpointIsNeverOverwrittenByAnotherRun() throws IOException {
    Path path = folder.resolve("run");
    assertEquals(0, fit("--iterations", 20, "--checkpoint", path).status());
    byte[] saved = Files.readAllBytes(path);
    fit("--checkpoint", path).assertRefused("add --resume");
    fit("--checkpoint", path, "--resume", "--mu", 0.2).assertRefused("mu was 0.1 and is now 0.2");
    fit("--checkpoint", path, "--resume", "--iterations", 10)
        .assertRefused("at least the checkpoint's 20");
    assertArrayEquals(saved, Files.readAllBytes(path));
  }

  @Test
  void tracesChangeNoResultAndAGermanLocaleNoDigit() throws IOException {
    Path trace = folder.resolve("trace.csv");
    String plain = fit().out().replaceAll("Time.*", "");
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertEquals(
          plain,
          fit("--trace", trace, "--report", folder.resolve("run.html"))
              .out()
              .replaceAll("Time.*", ""));
    } finally {
      Locale.setDefault(before);
    }
    assertTrue(Files.readAllLines(trace).get(1).contains("0.69314718"));
    assertTrue(Files.readString(folder.resolve("run.html")).contains("<svg"));
  }

  @Test
  void divergenceFoundByASaveIsStillReported() {
    Run run =
        fit(
            "--step",
            400,
            "--checkpoint",
            folder.resolve("run"),
            "--checkpoint-every",
            1,
            "--json");
    assertEquals(1, run.status());
    assertTrue(run.out().contains("\"stop\":\"diverged\""), run.out() + run.err());
  }

  @Test
  void aFailedCheckpointLosesNeitherTheModelNorTheResult() throws IOException {
    Files.createDirectory(folder.resolve("run.partial"));
    Run run = fit("--checkpoint", folder.resolve("run"), "--model", folder.resolve("model"));
    run.assertRefused("could not be written");
    assertTrue(run.out().contains("Objective") && Files.exists(folder.resolve("model")));
  }

  @Test
  @Tag("slow")
  void compareStopsSoonAfterTheTolerance() {
    var result = Run.of("compare", "--methods", "s-diging", "--json").json().get("results").get(0);
    assertEquals("converged", result.get("stop").asString());
    long earlier = result.get("iterations").asLong() * 3 / 4;
    assertTrue(
        Run.of("fit", "--method", "s-diging", "--iterations", earlier, "--json")
                .json()
                .get("gapBound")
                .asDouble()
            > 1e-3);
  }

  @Test
  void compareGivesEachMethodFitsResult() {
    var results =
        Run.of(
                "compare",
                "--synthetic",
                "200x20",
                "--methods",
                "drbsgt,network-dane",
                "--blocks",
                4,
                "--batch",
                9,
                "--iterations",
                30,
                "--json")
            .json()
            .get("results");
    assertEquals(
        fit("--blocks", 4, "--batch", 9, "--iterations", 30, "--json").json().get("objective"),
        results.get(0).get("objective"));
    assertEquals(
        fit("--method", "network-dane", "--iterations", 30, "--json").json().get("objective"),
        results.get(1).get("objective"));
    assertEquals(30 * 10 * 2 * 20, results.get(0).get("numbersSent").asDouble());
    assertEquals(31 * 5 * 9 / 4.0, results.get(0).get("gradientWork").asDouble());
  }

  @Test
  void aSavedModelScoresWhatTheTestFileScored() throws IOException {
    Path train =
        Files.writeString(
            folder.resolve("train.csv"),
            "a,b,class\n1,0,yes\n2,1,yes\n-1,0,no\n-2,1,no\n3,0,yes\n");
    Path test =
        Files.writeString(
            folder.resolve("test.csv"), "b,a,class\n0,4,yes\n1,-3,no\n0,5,no\n0,-1,no\n");
    Path model = folder.resolve("model");
    assertEquals(
        0.75,
        Run.of("fit", train, "--test", test, "--model", model, "--json")
            .json()
            .get("testAccuracy")
            .asDouble());
    assertEquals(0.75, Run.of("predict", model, test, "--json").json().get("accuracy").asDouble());
  }

  @ParameterizedTest
  @ValueSource(strings = {"float", "double"})
  @Tag("slow")
  void mnistReachesItsOptimum(String precision) {
    var json =
        Run.of(
                "fit",
                SharedFiles.path("data/mnist/train-images-idx3-ubyte.gz"),
                "--labels",
                SharedFiles.path("data/mnist/train-labels-idx1-ubyte.gz"),
                "--rows",
                50_000,
                "--positive",
                "0,2,4,6,8",
                "--blocks",
                14,
                "--precision",
                precision,
                "--json")
            .json();
    assertEquals(0.433730326931212, json.get("objective").asDouble(), 1e-3);
  }

  @ParameterizedTest
  @CsvSource({
    "derived/farm-ads.svm.xz,0.4311786818922919",
    "libsvm/news20-small.binary.gz,0.6732110718260331",
    "libsvm/a9a,0.4698475453372924"
  })
  @Tag("slow")
  void sparseSetsReachTheirOptima(String file, double optimum) {
    assertEquals(
        optimum,
        Run.of("fit", SharedFiles.path("data/" + file), "--json")
            .json()
            .get("objective")
            .asDouble(),
        1e-3);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"DRBSGT", "DSGD"})
  void exactGradientsReachTheOptimumWithAgentsSplitByLabel(Method method) {
    var json =
        Run.of(
                "fit",
                SharedFiles.path("data/libsvm/heart_scale"),
                "--method",
                method.id(),
                "--batch",
                "all",
                "--split",
                "by-label",
                "--tolerance",
                1e-9,
                "--json")
            .json();
    assertEquals(0.4710581712090769, json.get("objective").asDouble(), 1e-9);
  }
}
