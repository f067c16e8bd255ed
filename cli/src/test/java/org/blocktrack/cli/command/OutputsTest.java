package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What is printed and written says what happened, in unusual runs too. */
class OutputsTest {
  @TempDir Path folder;
  private Tables files;

  @BeforeEach
  void open() {
    files = new Tables(folder);
  }

  private String text(String name) throws IOException {
    return Files.readString(folder.resolve(name));
  }

  @Test
  void anObjectiveBelowZeroHasNotBlownUp() throws IOException {
    files.with("rows", "a,t,y / 1,90,100 / 2,100,120 / 3,80,70");
    assertTrue(
        files
                .fit("@rows --agents 1 --loss poisson --exposure-column t --report @page")
                .json()
                .get("objective")
                .asDouble()
            < 0);
    assertFalse(text("page").contains("blew up"));
  }

  @Test
  void aModelThatOverflowedHasNoScores() {
    String fit = "fit @rows --agents 2 --step 1e300 --test @rows";
    Run run = files.with("rows", "1,0 / 2,1 / 3,0 / -1,1").run(fit);
    assertTrue(run.out().contains("Diverged"), run.out());
    assertFalse(run.out().contains("ccuracy"), run.out());
    JsonNode json = JsonMapper.shared().readTree(files.run(fit + " --json").out());
    assertTrue(json.get("accuracy").isNull() && json.get("testAccuracy").isNull());
  }

  @Test
  void aFinishedRunWritesTheFilesThatItLacks() throws IOException {
    String fit =
        "fit --synthetic 30x2 --iterations 20 --checkpoint @saved --resume --json --trace @trace";
    files.run(fit).json();
    String whole = text("trace");
    files.run(fit + " --report @page").json();
    assertEquals(whole, text("trace"));
    assertTrue(text("page").contains("Objective"));
  }

  @Test
  void aNegativeClassIsNoFormula() throws IOException {
    files
        .with("rows", "=a,y / 1,-1 / 2,0 / 3,1 / 2,-1")
        .fit("@rows --agents 1 --loss softmax --coefficients @table")
        .json();
    assertTrue(text("table").contains("-1,'=a,") && !text("table").contains("'-1"), text("table"));
  }

  @Test
  void aPredictionThatOverflowsIsNull() {
    files
        .with("rows", "a,y / 1,2 / 2,5 / 3,20")
        .with("far", "a / 1e6")
        .fit("@rows --agents 1 --loss poisson --model @model")
        .json();
    assertTrue(files.run("predict @model @far --json").json().get("predictions").get(0).isNull());
  }

  @Test
  void aLateRefusalKeepsTheFinishedComparisons() throws IOException {
    Run run =
        files.run(
            "compare --synthetic 30x2 --methods dsgt --vary l1=0,0.01 --iterations 20 --report"
                + " @page");
    run.assertRefused("cannot take an L1 term");
    assertTrue(text("page").contains("dsgt"));
  }
}
