package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class MissingValuesTest {
  @TempDir Path folder;
  private Tables files;

  @BeforeEach
  void open() {
    files = new Tables(folder);
  }

  private static final String ROWS = "a,b,y / 1,2,no / 2,%1$s,yes / 3,7,yes / 0,3,no / 4,%1$s,no";

  @ParameterizedTest
  @CsvSource({"NA,", "?,", ".,", "'',", "-9999.0,-9999", "none,none"})
  void aMissingNumberBecomesTheMeanInTrainingAndInPrediction(String cell, String mark) {
    files.with("gaps", ROWS.formatted(cell)).with("filled", ROWS.formatted(4));
    String marks = mark == null ? "" : " --na-values=" + mark;
    files.fit("@gaps" + marks).assertRefused("--missing mean");
    for (String scaling : List.of("", " --standardize", " --scale 0.1")) {
      assertEquals(
          files.optimum("@filled" + scaling),
          files.optimum("@gaps --missing mean --model @model" + marks + scaling),
          1e-11);
      assertEquals(
          files.run("predict @model @filled --json").json().get("loss").asDouble(),
          files.run("predict @model @gaps --json").json().get("loss").asDouble(),
          1e-14);
    }
  }

  @Test
  void aMarkMatchesNothingButItself() {
    files.with("rows", "x,kind,y / 99999999,,1 / 100000000,oak,2 / 3,oak,1");
    String fit = "@rows --loss squared --one-hot kind --standardize --skip-bad-rows --na-values=";
    assertEquals(2, files.fit(fit + 99999999).json().get("rows").asInt());
    assertEquals(3, files.fit(fit).json().get("rows").asInt());
  }

  @Test
  void theZerosOfSparseRowsCountInTheMean() {
    String header = "@relation r / @attribute a real / @attribute y {no,yes} / @data / ";
    String rows = "{0 6, 1 yes} / {1 no} / {0 %s, 1 yes} / {0 3}";
    files.with("gaps", header + rows.formatted("?")).with("filled", header + rows.formatted(3));
    assertEquals(files.optimum("@filled"), files.optimum("@gaps --missing mean"), 1e-11);
  }

  @Test
  void onlyAModelThatNeedsItHasVersionThree() throws IOException {
    files.with("rows", ROWS.formatted(4)).optimum("@rows --model @plain");
    files.optimum("@rows --missing mean --model @filling");
    assertTrue(Files.readString(folder.resolve("plain")).contains("\"version\" : 1"));
    assertTrue(Files.readString(folder.resolve("filling")).contains("\"version\" : 3"));
  }

  @Test
  void theAdviceOnSkippedRowsNamesTheColumn() {
    files.with("rows", "a,b,y / 1,2,no / 2,?,yes / 3,?,yes / 0,3,no");
    Run run = files.fit("@rows --skip-bad-rows");
    run.assertRefused("has 1 label");
    run.assertRefused("--missing mean keeps them; or add --drop 2");
  }

  @Test
  void namedMarksTakeThePlaceOfTheUsualOnes() {
    files.with("rows", "x,y / 1,NA / 2,EU / 3,NA / 4,? / 5,EU");
    files.fit("@rows").assertRefused("--na-values");
    JsonNode kept = files.fit("@rows --na-values ? --skip-bad-rows --model @model").json();
    assertEquals(4, kept.get("rows").asInt());
    assertTrue(files.run("predict @model @rows --json").json().has("accuracy"));
  }

  @Test
  void aMarkInATextColumnIsAValueUntilItIsNamed() {
    files.with("rows", "x,kind,y / 1,oak,0 / 2,NA,1 / 3,elm,1 / 4,oak,0");
    Run level = files.fit("@rows --one-hot kind --skip-bad-rows");
    assertEquals(4, level.json().get("rows").asInt());
    assertTrue(level.err().contains("has 'NA', which got a feature"), level.err());
    assertEquals(
        3,
        files
            .fit("@rows --one-hot kind --skip-bad-rows --na-values NA")
            .json()
            .get("rows")
            .asInt());
  }

  @ParameterizedTest
  @ValueSource(strings = {"a,b,y / 4,7,? / 0,2, / 0,2,no", "? 1:4 2:7 / NA 2:2 / no 2:2"})
  void aRowWhoseLabelIsUnknownIsPredicted(String rows) {
    files.with("rows", ROWS.formatted(6)).with("new", rows).optimum("@rows --model @model");
    Run run = files.run("predict @model @new");
    assertEquals(List.of("yes", "no", "no"), run.out().lines().toList(), run.err());
  }

  @Test
  void everyRowKeepsItsLineAndUnlabelledOnesAreNotScored() {
    files.with("rows", ROWS.formatted(6)).optimum("@rows --model @model");
    files.with("new", "a,b,y / 0,2,no / x,1,no / 4,7,? / ,, / 1,,no");
    String predict = "predict @model @new --skip-bad-rows";
    assertEquals(
        List.of("no", "\"\"", "yes", "\"\"", "\"\""), files.run(predict).out().lines().toList());
    assertEquals("\"\",,", files.run(predict + " --scores").out().lines().toList().getLast());
    JsonNode json = files.run(predict + " --json").json();
    assertEquals("[2,4,5]", json.get("skippedRowNumbers").toString());
    assertEquals(1, json.get("accuracy").asDouble());
  }

  @ParameterizedTest
  @CsvSource({
    "'0,4.5,7 / 1,0.5,2', seems to name the rows",
    "'a,b / 1,2 / , / 3,4', only empty cells"
  })
  void rowsThatMayBeMisalignedGetAWarning(String rows, String words) {
    files.with("rows", ROWS.formatted(6)).with("new", rows).optimum("@rows --model @model");
    String err = files.run("predict @model @new").err();
    assertTrue(err.contains(words), err);
  }
}
