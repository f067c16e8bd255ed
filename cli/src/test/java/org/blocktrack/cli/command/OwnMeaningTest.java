package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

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

/** A file means what its own format says. */
class OwnMeaningTest {
  @TempDir Path folder;
  private Tables files;

  @BeforeEach
  void open() {
    files = new Tables(folder);
  }

  private static String arff(String classes, String data) {
    return "@relation r / @attribute x real / @attribute y {%s} / @data%s".formatted(classes, data);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          NA,EU,null   | ` / 1,NA / 2,EU / 3,null`     | 3 | ["EU","NA","null"]
          '?',b        | ` / 1,'?' / 2,b / 3,?`        | 2 | ["?","b"]
          2.5,2.50,7   | ` / 1,2.5 / 2,2.50 / 3,7.0`   | 3 | [2.5,7,"2.50"]
          a,b          | ` 1,a / 2,b`                  | 2 | ["a","b"]
          a,b          | ` / 1,a / 2,b / 3,c / 4,A`    | 2 | ["a","b"]
          """)
  void arffHasTheClassesThatItDeclares(String declared, String data, int rows, String classes) {
    files.with("rows", arff(declared, data));
    JsonNode fit = files.fit("@rows --loss softmax --skip-bad-rows --model @model").json();
    assertEquals(rows, fit.get("rows").asInt());
    assertEquals(classes, fit.get("classLabels").toString());
    JsonNode predicted = files.run("predict @model @rows --skip-bad-rows --json").json();
    assertEquals(classes, predicted.get("classLabels").toString());
    assertEquals(fit.get("accuracy").asDouble(), predicted.get("accuracy").asDouble(), 1e-12);
  }

  @Test
  void anUndeclaredValueIsRefusedWithItsLine() {
    files
        .with("rows", arff("1,2", " / 1,1 / 2,22"))
        .fit("@rows")
        .assertRefused("line 6: column 2 ('y') is '22'");
  }

  @Test
  void positiveTellsTwoSpellingsApart() {
    files
        .with("rows", arff("2.5,2.50", " / 1,2.5 / 2,2.50 / 3,2.50"))
        .optimum("@rows --positive 2.50 --model @model");
    assertEquals("2.50", files.run("predict @model @rows").out().lines().toList().getLast());
  }

  @ParameterizedTest
  @CsvSource({"'1,2', '3,1', ''", "'p,q', 'r,s', ' --one-hot all --header'"})
  void aSecondHeaderIsSkippedOnlyIfItIsTheSame(String one, String other, String options) {
    String rows = "a,b,y / %1$s,no / %2$s,yes / %%s / %2$s,yes / %1$s,no".formatted(one, other);
    files.with("same", rows.formatted("a,b,y")).with("moved", rows.formatted("b,a,y"));
    files.fit("@same" + options).assertRefused("repeats the header");
    assertEquals(4, files.fit("@same --skip-bad-rows" + options).json().get("rows").asInt());
    files.fit("@moved --skip-bad-rows" + options).assertRefused("line 4: this is a second header");
  }

  @ParameterizedTest
  @CsvSource({"'# a,b,y', '# b,a,y'", "'a,b,y', 'B2,A2,y'"})
  void aSecondHeaderMayBeACommentOrHaveOtherNames(String first, String second) {
    String rows = first + " / 1,2,0 / 3,1,1 / %s / 2,2,1 / 0,1,0";
    files
        .with("rows", rows.formatted(second))
        .fit("@rows --skip-bad-rows")
        .assertRefused("second header");
    assertEquals(
        4,
        files
            .with("rows", rows.formatted(first))
            .fit("@rows --skip-bad-rows")
            .json()
            .get("rows")
            .asInt());
  }

  @Test
  void aModelKeepsItsSpellingsInOtherFiles() {
    String header = "@relation r / @attribute k {1,1.0} / @attribute y {%s} / @data / ";
    files
        .with("rows", header.formatted("2.5,2.50") + "1,2.5 / 1.0,2.50")
        .optimum("@rows --one-hot k --model @model");
    files
        .with("arff", header.formatted("2.50") + "1.0,2.50")
        .with("table", "k,y / 1,2.5 / 1.0,2.50");
    for (String other : List.of("@arff", "@table")) {
      assertEquals(
          1, files.run("predict @model --json " + other).json().get("accuracy").asDouble());
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"%s%%", "$%s", "(%s)", "%s €"})
  void amountsThatBecomeCategoriesGetAWarning(String form) {
    files.with(
        "rows", "x,z,y / %s,1,0 / %s,2,1".formatted(form.formatted(1.5), form.formatted(20)));
    String err = files.fit("@rows --one-hot all").err();
    assertTrue(err.contains("look like numbers"), err);
  }

  @Test
  void aPatternWithoutMpiTakesAllItsFiles() {
    files
        .with("part-0", "x,kind,y / 1,7,no / 2,8,yes")
        .with("part-1", "x,kind,y / 3,oak,yes / 0,7,no");
    files.with("whole", "x,kind,y / 1,7,no / 2,8,yes / 3,oak,yes / 0,7,no");
    assertEquals(
        files.optimum("@whole --one-hot all"), files.optimum("@part-{rank} --one-hot all"));
    files.fit("@part-{rank} --one-hot all --model @part-1").assertRefused("also an input");
    files
        .with("part-2", "kind,z,y / 7,1,no")
        .fit("@part-{rank} --one-hot all")
        .assertRefused("has 'x' as a feature");
  }

  @Test
  void anEdgeOfGmlHasItsOwnDirectionAndValue() {
    files.with(
        "net",
        "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] edge [ source 0 target 1 ]"
            + " edge [ source 1 target 2 value 3 ] edge [ source 0 target 2 directed 0 ] ]");
    Run run = files.run("fit --synthetic 20x2 --graph @net --directed --method auto --json");
    assertEquals(4, run.json().get("edges").asInt());
    assertTrue(run.err().contains("weights are not used"), run.err());
  }

  @ParameterizedTest
  @CsvSource({"net, 4 4 / 2 4 / 1 3 / 2 4 / 3 1", "net.metis, 3 2 1 / 2 5 / 1 5 3 2 / 2 2"})
  void metisIsRefusedByName(String name, String text) {
    files.with(name, text).run("fit --graph @" + name).assertRefused("METIS");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", " --header"})
  void aHeaderInACommentIsNotPassedOverInSilence(String option) {
    files.with("rows", "# a,b,y / 1,2,3 / 2,1,5 / 4,4,1");
    Run run = files.fit("@rows --loss squared --agents 1" + option);
    assertEquals(option.isEmpty() ? 3 : 2, run.json().get("rows").asInt());
    assertEquals(!option.isEmpty(), run.err().contains("leave out --header"), run.err());
  }

  @Test
  void aRowThatIsTakenForACommentIsMentioned() {
    Run run =
        files
            .with("rows", "unit,a,y / No. 1,2,3 / # 2,1,5 / No. 3,4,1")
            .run("fit @rows --loss squared --agents 1 --drop unit --method auto");
    assertTrue(run.out().contains("begin with '# '"), run.out());
  }

  @Test
  void aWordDoesNotMakeATarArchive() {
    files.with("rows", "a".repeat(249) + ",n,y / 1,mustard,3 / 2,custard,5");
    assertEquals(
        2, files.fit("@rows --loss squared --agents 1 --drop n").json().get("rows").asInt());
  }

  @Test
  void aCommentAfterNeighboursIsNoNode() {
    files.with("links", "a: 'b # 2', c # hub / 'b # 2': a, c / c: a, 'b # 2'");
    assertEquals(3, files.fit("--synthetic 30x2 --graph @links").json().get("agents").asInt());
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {"\"{'weight': 3}\", true", "\"{'kind': 2, 'weight': 1.0}\", false", "{}, false"})
  void weightsInBracesGetTheWarning(String braces, boolean warned) {
    Run run =
        files.with("links", "0 1 " + braces + " / 1 2 {}").fit("--synthetic 30x2 --graph @links");
    assertEquals(3, run.json().get("agents").asInt());
    assertEquals(warned, run.err().contains("--weights"), run.err());
  }
}
