package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.NamedCsvRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.model.Coefficient;
import org.blocktrack.model.Model;
import org.blocktrack.model.Table;
import org.blocktrack.model.Trainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class CoefficientsTest {
  /** Of 10 rows of each group, 2 and 6 have the outcome. */
  private static final String GROUPS = "group,y,w / =b,0,4 / =b,1,6 / <i>,0,8 / <i>,1,2";

  private static final String PLAIN =
      " --mu 0 --free-intercept --method auto --json --coefficients @terms";

  @TempDir Path folder;

  static List<Map<String, String>> read(Path file) throws IOException {
    try (CsvReader<NamedCsvRecord> csv = CsvReader.builder().ofNamedCsvRecord(file)) {
      return csv.stream().map(NamedCsvRecord::getFieldsAsMap).toList();
    }
  }

  private double cell(int row, String column) throws IOException {
    return Double.parseDouble(read(folder.resolve("terms")).get(row).get(column));
  }

  @ParameterizedTest
  @CsvSource({
    "logistic, --drop=years, 3570.114699",
    "poisson, --exposure-column=years, 3201.073571",
    "squared, --drop=death, 31899.16286"
  })
  void theSitesJoinedGiveTheTablesOfR(String loss, String option, double deviance)
      throws IOException {
    List<Map<String, String>> rows = new ArrayList<>();
    for (int site = 0; site < 4; site++) {
      rows.addAll(read(SharedFiles.path("data/sites/site-" + site + ".csv")));
    }
    List<String> names = List.copyOf(rows.getFirst().keySet());
    Tables files =
        new Tables(folder)
            .with(
                "rows",
                Stream.concat(
                        Stream.of(names),
                        rows.stream().map(row -> names.stream().map(row::get).toList()))
                    .map(cells -> String.join(",", cells))
                    .collect(Collectors.joining("\n")));
    List<Map<String, String>> expected =
        read(SharedFiles.path("data/sites/expected-" + loss + ".csv"));
    for (String robust : List.of("", " --robust", " --standardize")) {
      JsonNode json =
          files
              .run(
                  "fit @rows --drop pid --one-hot all --na-values NA --skip-bad-rows --split"
                      + " by-label --loss "
                      + loss
                      + " "
                      + option
                      + PLAIN
                      + robust)
              .json();
      assertTrue(
          json.get("iterations").asInt() <= 10 && json.get("gapIsEstimated").asBoolean(),
          json.toString());
      assertEquals(deviance, json.get("deviance").asDouble(), 1e-9 * deviance);
      List<Map<String, String>> found = read(folder.resolve("terms"));
      assertEquals(
          expected.stream().map(row -> row.get("term")).toList(),
          found.stream().map(row -> row.get("term")).toList());
      for (int row = 0; row < found.size(); row++) {
        for (String column :
            robust.contains("robust")
                ? List.of("robust.std.error")
                : List.of("estimate", "std.error", "statistic", "p.value")) {
          // A p-value far in the tail moves by the statistic's square times as much.
          double digits =
              column.equals("p.value") ? 5e-7 * (1 + Math.pow(cell(row, "statistic"), 2)) : 5e-7;
          assertEquals(
              1,
              cell(row, column.replace("robust.", ""))
                  / Double.parseDouble(expected.get(row).get(column)),
              digits,
              column + " of " + found.get(row));
        }
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"logistic", "logistic --robust", "softmax"})
  void twoGroupsGiveTheLogarithmOfTheOddsRatio(String loss) throws IOException {
    JsonNode json =
        new Tables(folder)
            .with("rows", GROUPS)
            .run("fit @rows --one-hot group --weight-column w --agents 2 --loss " + loss + PLAIN)
            .json();
    assertEquals("group==b", read(folder.resolve("terms")).get(1).get("term"));
    assertEquals(Math.log(6), cell(1, "estimate"), 1e-9);
    assertEquals(Math.sqrt(1 / 4.0 + 1 / 6.0 + 1 / 8.0 + 1 / 2.0), cell(1, "std.error"), 1e-9);
    assertEquals(Math.log(6) + 1.959963985 * cell(1, "std.error"), cell(1, "conf.high"), 1e-8);
    assertEquals((6 * 8 + (6 * 4 + 2 * 8) / 2.0) / (8 * 12), json.get("auc").asDouble(), 1e-15);
  }

  @Test
  void namesStayTextAndAPenalisedFitSaysWhyItHasNoErrors() throws IOException {
    Run run =
        new Tables(folder)
            .with("rows", "=a,<b>,y / 1,2,0 / 2,1,1 / 3,5,0 / 4,3,1 / 2,2,0")
            .run("fit @rows --method auto --coefficients @terms --report @page");
    assertTrue(
        run.out().contains("<b>") && run.err().contains("no standard errors, since a penalty"),
        run.toString());
    assertTrue(Files.readString(folder.resolve("terms")).matches("(?s).*\n'=a,[^,]+,,,,,\n.*"));
    String page = Files.readString(folder.resolve("page"));
    assertTrue(page.contains("&lt;b&gt;") && !page.contains("<b>"));
  }

  @Test
  void dependentAndSeparatingColumnsAreNamed() throws IOException {
    Tables files =
        new Tables(folder)
            .with(
                "rows",
                "a,twice,flag,y / 1,2,0,0 / 2,4,0,1 / 3,6,0,0 / 4,8,0,1 / 5,10,0,0 / 2,4,1,1");
    Run dependent = files.run("fit @rows --drop flag" + PLAIN);
    assertTrue(
        dependent.status() == 0 && dependent.err().contains("no estimate: twice;"),
        dependent.err());
    assertEquals("", read(folder.resolve("terms")).get(2).get("estimate"));
    Run separable = files.run("fit @rows --drop twice --model @model" + PLAIN);
    assertTrue(
        separable.status() == 1
            && separable.err().contains("separable")
            && separable.err().contains("run off: flag."),
        separable.err());
    assertFalse(Files.exists(folder.resolve("model")));
    Run fixed =
        files
            .with("apart", "x,y / -2,0 / -1,0 / 1,1 / 2,1 / 3,1")
            .run("fit @apart --mu 0 --iterations 50");
    assertTrue(fixed.status() == 1 && fixed.err().contains("separable"), fixed.err());
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "kind,time,n / a,1,4 / a,3,6 / b,2,0 / b,4,3",
        "@relation r / @attribute kind {a,b} / @attribute time real / @attribute n real / @data /"
            + " a,1,4 / a,3,6 / {0 b,1 2} / b,4,3"
      })
  void anExposureGivesRatesInTheCommandsAndTheLibrary(String rows) throws IOException {
    Tables files =
        new Tables(folder)
            .with("rows", rows)
            .with("new", "time,kind / 10,b")
            .with("bare", "kind,n / b,1")
            .with("never", "kind,time,n / a,0,1");
    String fit =
        " --one-hot kind --loss poisson --exposure-column time --agents 2 --model @model" + PLAIN;
    files.run("fit @rows" + fit).json();
    assertEquals(Math.sqrt(1 / 10.0 + 1 / 3.0), cell(1, "std.error"), 1e-9);
    assertEquals(
        5,
        files.run("predict @model @new --json").json().get("predictions").get(0).asDouble(),
        1e-9);
    assertEquals(
        5,
        Model.load(folder.resolve("model")).predict(Map.of("kind", "b", "time", 10)).mean(),
        1e-9);
    files.run("predict @model @bare").assertRefused("lacks the model's column");
    files.run("fit @never" + fit).assertRefused("give a number above 0");

    Table table =
        Table.dense(new double[4][0])
            .categories("kind", new String[] {"a", "a", "b", "b"})
            .exposures("time", new double[] {1, 3, 2, 4})
            .labels(new double[] {4, 6, 0, 3});
    Coefficient rate =
        new Trainer(LossFunction.of("poisson"))
            .mu(0)
            .intercept()
            .network(Network.ring(2))
            .solver(builder -> builder.method(Method.AUTO))
            .fit(table)
            .coefficients()
            .get(1);
    assertEquals(
        List.of("kind=b", cell(1, "estimate"), cell(1, "p.value")),
        List.of(rate.term(), rate.estimate(), rate.pValue()));
  }

  @Test
  void fewWeightsAmongManyAreSavedSparsely() throws IOException {
    Tables files =
        new Tables(folder).with("rows", "1 3:1 50000:2 / -1 7:1 / 1 3:2 / -1 7:2 9:1 / 1 3:1");
    JsonNode fitted =
        files.run("fit @rows --method auto --json --test @rows --model @model").json();
    assertTrue(Files.size(folder.resolve("model")) < 1000);
    assertEquals(
        fitted.get("testLoss"), files.run("predict @model @rows --json").json().get("loss"));
    files
        .with("damaged", Files.readString(folder.resolve("model")).replace("49999", "50000"))
        .run("predict @damaged @rows")
        .assertRefused("'sparseWeights' is not valid");
  }

  @Test
  void weightOnADependentTermIsShownAndRulesOutStandardErrors() throws IOException {
    Tables files =
        new Tables(folder).with("rows", "f,m,y / 0,1,1 / 0,1,2 / 1,0,4 / 1,0,6 / 0,1,3 / 1,0,5");
    Run run =
        files.run(
            "fit @rows --agents 2 --loss squared --mu 0 --free-intercept --method extra --tolerance"
                + " 1e-12 --coefficients @terms");
    var terms = read(folder.resolve("terms"));
    assertEquals(
        3,
        Double.parseDouble(terms.get(1).get("estimate"))
            - Double.parseDouble(terms.get(2).get("estimate")),
        1e-4);
    assertTrue(
        run.err().contains("no standard errors") && run.err().contains("one choice among many: m;"),
        run.err());
  }

  @Test
  void anExactFitConverges() {
    Run run =
        new Tables(folder)
            .with("rows", "a,y / 0.1,0.2 / 0.7,1.4 / 1.3,2.6 / 3.1,6.2 / 0.9,1.8")
            .run("fit @rows --loss squared --mu 0 --free-intercept --method newton --json");
    assertEquals("converged", run.json().get("stop").asString());
  }
}
