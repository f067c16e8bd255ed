package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.model.ModelFiles;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A default tolerance waits for the features, and advice names the true cause. */
class AdviceTest {
  @TempDir Path folder;
  private Tables files;

  @BeforeEach
  void open() {
    files = new Tables(folder);
  }

  private static final String RARE = "x,n,y / 0,400000,0 / 1,400000,0 / 0,10,1 / 1,30,1";

  @ParameterizedTest
  @ValueSource(strings = {"--free-intercept", "--intercept"})
  void rareEventsAreLearned(String intercept) {
    String fit = "fit @rows --weight-column n --mu 1e-7 --method auto --json " + intercept;
    files.with("rows", RARE).run(fit + " --model @default").json();
    files.run(fit + " --tolerance 1e-12 --model @tight").json();
    assertEquals(slope("tight"), slope("default"), 0.1 * slope("tight"));
    assertTrue(slope("tight") > 0.9);
  }

  private double slope(String model) {
    return ModelFiles.read(folder.resolve(model)).weights()[0];
  }

  @Test
  void aWideToleranceIsNamed() {
    files.with("rows", RARE);
    assertSays(
        "a smaller tolerance",
        files.run(
            "fit @rows --weight-column n --mu 1e-7 --method auto --free-intercept --tolerance"
                + " 0.1"));
  }

  @Test
  void deltaAndMuAreNamedForLargeLabels() {
    files.with("rows", "1,300000 / 2,610000 / 3,890000 / 4,1220000 / 5,9000000");
    assertSays(
        "larger --huber-delta or a smaller --mu",
        files.run("fit @rows --loss huber --mu 1/N --method auto --free-intercept"));
  }

  @Test
  void aWildCellIsNamedAndTheToleranceIsNot() {
    files.with("rows", "a,b,y / 1,2,0 / 2,1,1 / 3,1e37,1 / 0,4,0 / 2,3,0 / 1,1,1");
    Run run =
        files.run(
            "fit @rows --mu 1/N --method acc-vr --free-intercept --iterations 5000 --tolerance"
                + " 1e-3");
    assertEquals(1, run.status());
    assertSays("Try mending the value of size 1.00e+37 in column 2 ('b')", run);
    assertFalse((run.out() + run.err()).contains("wider tolerance"), run.err());
  }

  @ParameterizedTest
  @CsvSource({
    "'1,2 / 2,9e20 / 3,4', s column holds a value",
    "'3.4e38,1 / -3.41e38,2 / 3,4', column 1 holds a value"
  })
  void soIsAWildLabelOrAMarkInTwoSpellings(String rows, String column) {
    assertSays(column, files.with("rows", rows).run("fit @rows --loss squared --iterations 0"));
  }

  @Test
  void rowsInPeriodicOrderDoNotSuggestAnIntercept() {
    files.with("rows", " / 1,1 / -1,0 / 2,1 / -2,0".repeat(1500).substring(3));
    assertEquals(
        "",
        files
            .run("fit @rows --mu 1/N --method auto --tolerance 1e-9")
            .err()
            .replaceAll(".*no better.*\\R", ""));
  }

  @ParameterizedTest
  @CsvSource({"1.5, true", "0, false"})
  void aMissingInterceptIsNamed(double shift, boolean lacks) {
    var random = new SplittableRandom(1);
    files.with(
        "rows",
        random
            .doubles(400, -3, 3)
            .mapToObj(x -> x + "," + (x + random.nextGaussian() > shift))
            .collect(Collectors.joining(" / ")));
    Run run = files.run("fit @rows --mu 1/N --method auto");
    assertEquals(lacks, run.err().contains("--free-intercept"), run.err());
  }

  @Test
  void optionsAreReadOrAnswered() {
    String fit = "fit --synthetic 50x4 --json ";
    assertSays("--even-blocks is ignored", files.run(fit + "--method dsgt --even-blocks"));
    assertSays("auto", files.run(fit + "--l1 0.1"));
    assertEquals(
        files.run(fit + "--method auto --box 0,Infinity").json().get("objective"),
        files.run(fit + "--method auto --box 0,inf").json().get("objective"));
    assertEquals(
        0,
        files.run(fit + "--agents 1 --method auto --l1 0.05").json().get("consensus").asDouble());
  }

  @Test
  void aBoundThatStandsStillGivesNoEstimate() {
    var forecast = new Forecast(false);
    forecast.add(100, 5);
    forecast.add(200, 4.9);
    assertFalse(forecast.isTelling());
    forecast.add(300, 1);
    assertTrue(forecast.isTelling());
  }

  private static void assertSays(String words, Run run) {
    assertTrue(run.err().contains(words), run.err());
  }
}
