package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.cli.Run;
import org.blocktrack.model.Candidate;
import org.blocktrack.model.Fit;
import org.blocktrack.model.Table;
import org.blocktrack.model.Trainer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Cross-validation, and starting at a saved model. */
class TuneTest {
  private static final String HEADER = "a,<b>,kind,w,y";

  @TempDir Path folder;

  /** The labels are three classes, of which the last is rare. */
  private static List<String> rows(boolean gaps) {
    Random random = new Random(4);
    return IntStream.range(0, 90)
        .mapToObj(
            row -> {
              double a = random.nextGaussian();
              double b = 1e4 + 50 * Math.pow(random.nextGaussian(), 3);
              double signal = a + random.nextGaussian();
              return "%s,%s,k%s,%s,%s"
                  .formatted(
                      gaps && row % 7 == 0 ? "" : a,
                      b,
                      random.nextInt(3),
                      1 + random.nextInt(3),
                      signal > 1.5 ? 2 : signal > 0 ? 1 : 0);
            })
        .toList();
  }

  private Path write(String name, String header, List<String> rows) throws IOException {
    return Files.write(
        folder.resolve(name), Stream.concat(Stream.of(header), rows.stream()).toList());
  }

  private static Run fit(Path data, String options, Object... more) {
    return Run.of(
        Stream.of(
                Stream.of("fit", data, "--one-hot", "kind"),
                Stream.of(options.split(" +")),
                Stream.of(more))
            .flatMap(part -> part)
            .toArray());
  }

  @ParameterizedTest
  @CsvSource({
    "l1, 0, --loss squared --free-intercept --standardize --missing mean --weight-column w",
    "mu, 0, --loss poisson --intercept --standardize",
    "mu, 1, '--positive 1,2 --standardize --no-center --free-intercept --missing mean'",
    "l1, 2, --loss softmax --free-intercept --drop <b> --weight-column w"
  })
  @Tag("slow")
  void aHeldOutLossIsThatOfSeparateFitsToFilesWithoutEachFold(
      String strength, int topClass, String options) throws IOException {
    List<String> rows = rows(options.contains("--missing"));
    String common =
        options
            + " --agents 2 --tolerance 1e-14 --method newton --json"
            + (strength.equals("l1") ? " --mu 1e-3" : "");
    JsonNode point =
        fit(
                write("all.csv", HEADER, rows),
                common,
                "--tune",
                strength,
                "--folds",
                3,
                "--grid",
                "0.02,0.1")
            .json()
            .path("path")
            .get(1);
    assertEquals(0.02, point.path(strength).asDouble());
    double[] losses = new double[3];
    for (int fold = 0; fold < 3; fold++) {
      List<String> in = new ArrayList<>();
      List<String> out = new ArrayList<>();
      for (int agent = 0; agent < 2; agent++) {
        List<String> own = new ArrayList<>(rows.subList(45 * agent, 45 * agent + 45));
        own.sort(
            Comparator.comparingInt(row -> Math.min(topClass, row.charAt(row.length() - 1) - '0')));
        for (int place = 0; place < own.size(); place++) {
          ((place + agent) % 3 == fold ? out : in).add(own.get(place));
        }
      }
      losses[fold] =
          fit(
                  write("in.csv", HEADER, in),
                  common,
                  "--" + strength,
                  0.02,
                  "--test",
                  write("out.csv", HEADER, out))
              .json()
              .path("testLoss")
              .asDouble();
    }
    double mean = (losses[0] + losses[1] + losses[2]) / 3;
    assertEquals(mean, point.path("heldOutLoss").asDouble(), 1e-6);
    double squares =
        IntStream.range(0, 3).mapToDouble(fold -> Math.pow(losses[fold] - mean, 2)).sum();
    assertEquals(Math.sqrt(squares / 6), point.path("heldOutLossError").asDouble(), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "--loss squared --free-intercept",
    "--loss softmax --free-intercept --class-weights balanced",
    "--positive 2",
    "--loss poisson --free-intercept --exposure-column w"
  })
  @Tag("slow")
  void theUsualPathBeginsWhereWeightsDoAndTheModelIsThatOfItsBestPoint(String options)
      throws IOException {
    Path data = write("all.csv", HEADER, rows(false));
    String common = options + " --standardize --mu 0 --json";
    JsonNode tuned =
        fit(
                data,
                common,
                "--tune",
                "l1",
                "--model",
                folder.resolve("tuned"),
                "--report",
                folder.resolve("page"))
            .json();
    JsonNode path = tuned.path("path");
    assertEquals(0, path.get(0).path("nonzeros").asInt());
    assertTrue(path.get(1).path("nonzeros").asInt() > 0);
    assertEquals(
        path.valueStream()
            .min(Comparator.comparingDouble(point -> point.path("heldOutLoss").asDouble()))
            .orElseThrow()
            .path("l1"),
        tuned.path("l1"));
    fit(
            data,
            common,
            "--l1",
            tuned.path("l1").asDouble(),
            "--method",
            "auto",
            "--model",
            folder.resolve("plain"))
        .json();
    assertEquals(-1, Files.mismatch(folder.resolve("tuned"), folder.resolve("plain")));
    String page = Files.readString(folder.resolve("page"));
    assertTrue(page.contains("Weights along the path"));
    assertFalse(page.contains("<b>"));
  }

  @Test
  void theLibraryFindsThePathOfTheCommandAndItFollowsTheUnits() throws IOException {
    Random random = new Random(1);
    double[][] numbers =
        Stream.generate(() -> random.doubles(20, -1, 1).toArray())
            .limit(60)
            .toArray(double[][]::new);
    double[] labels =
        Stream.of(numbers)
            .mapToDouble(row -> row[0] - row[1] + random.nextGaussian() / 2)
            .toArray();
    Path data =
        Files.write(
            folder.resolve("d.csv"),
            IntStream.range(0, 60)
                .mapToObj(
                    row ->
                        Arrays.toString(numbers[row]).replaceAll("[\\[\\] ]", "")
                            + ","
                            + labels[row])
                .toList());
    Trainer trainer = new Trainer(LossFunction.of("squared")).freeIntercept();
    Fit fit = trainer.tuneMu(5).fit(Table.dense(numbers).labels(labels));
    JsonNode json =
        Run.of("fit", data, "--loss", "squared", "--free-intercept", "--tune", "mu", "--json")
            .json();
    assertArrayEquals(
        json.path("path")
            .valueStream()
            .mapToDouble(point -> point.path("heldOutLoss").asDouble())
            .toArray(),
        fit.path().stream().mapToDouble(Candidate::heldOutLoss).toArray());
    assertEquals(json.path("mu").asDouble(), fit.mu());
    assertEquals(List.of(), fit.warnings());
    Run scaled =
        Run.of(
            "fit",
            data,
            "--loss",
            "squared",
            "--free-intercept",
            "--tune",
            "mu",
            "--scale",
            1000,
            "--json");
    assertEquals(1e6 * fit.mu(), scaled.json().path("mu").asDouble(), 1e-6 * fit.mu());
    Fit again =
        new Trainer(LossFunction.of("squared"))
            .freeIntercept()
            .mu(fit.mu())
            .start(fit.model())
            .iterations(0)
            .fit(Table.dense(numbers).labels(labels));
    assertEquals(fit.metrics().objective(), again.metrics().objective(), 1e-14);
  }

  @Test
  void whatCannotBeTunedIsRefused() throws IOException {
    Path data = write("all.csv", HEADER, rows(false));
    fit(data, "--loss squared --tune delta").assertRefused("mu or l1");
    fit(data, "--loss squared --tune mu --mu 1").assertRefused("--tune chooses --mu");
    fit(data, "--loss squared --folds 3").assertRefused("need --tune");
    fit(data, "--loss squared --tune mu --folds 1").assertRefused("at least 2");
    fit(data, "--loss squared --tune mu --folds 40").assertRefused("too few rows to fill");
    fit(data, "--loss squared --tune mu --grid 1,0").assertRefused("not positive");
    fit(data, "--loss squared --tune l1 --method dsgt").assertRefused("These can");
    Path lone =
        write(
            "lone.csv",
            HEADER,
            Stream.concat(rows(false).stream(), Stream.of("1,1,k0,1,9")).toList());
    fit(lone, "--loss softmax --free-intercept --standardize --tune mu --grid 1")
        .assertRefused("The rows outside fold");
    assertTrue(
        fit(data, "--loss squared --standardize --tune mu --grid 100,30")
            .err()
            .contains("the smallest mu"));
  }

  @ParameterizedTest
  @CsvSource({
    "--loss squared --standardize --free-intercept, --loss squared --scale 0.1 --intercept",
    "--loss softmax --intercept --scale 3, --loss softmax --standardize --free-intercept",
    "--positive 2 --standardize, --positive 2 --intercept --mu 0 --tolerance 1e9"
  })
  void aStartPredictsAsItsModelDidWhateverTheScalingAndTheOrderOfColumns(
      String first, String second) throws IOException {
    Path data = write("all.csv", HEADER, rows(false));
    Path saved = folder.resolve("saved");
    double loss =
        fit(
                data,
                first,
                "--method",
                "auto",
                "--label-column",
                "y",
                "--model",
                saved,
                "--test",
                data,
                "--json")
            .json()
            .path("testLoss")
            .asDouble();
    Path other =
        write(
            "other.csv",
            "y,w,KIND,<b>,a,more",
            rows(false).stream()
                .map(
                    row ->
                        String.join(",", List.of(row.split(",", -1)).reversed())
                            + ","
                            + row.length())
                .toList());
    Run run =
        fit(
            other,
            second,
            "--label-column",
            "y",
            "--start",
            saved,
            "--iterations",
            0,
            "--method",
            "dsgt",
            "--test",
            other,
            "--json");
    assertEquals(
        loss, JsonMapper.shared().readTree(run.out()).path("testLoss").asDouble(), 1e-9, run.err());
    Path lacking = write("lacking.csv", "z,<b>,kind,w,y", rows(false));
    fit(lacking, second, "--start", saved).assertRefused("needs one column named 'a'");
    assertTrue(
        fit(data, second, "--start", saved, "--drop", "w", "--iterations", 0)
            .err()
            .contains("does not use 1 feature"));
    fit(data, first.contains("squared") ? "--loss softmax" : "--loss squared", "--start", saved)
        .assertRefused("leave out --start");
  }

  @Test
  void muIsTunedBesideAnExposure() {
    Tables table =
        new Tables(folder).with("counts", "a,t,y / 1,2,3 / 2,1,2 / 3,2,9 / 0,3,2 / 2,2,5 / 1,1,1");
    assertTrue(
        table
                .run(
                    "fit @counts --agents 1 --loss poisson --exposure-column t --tune mu --folds 2"
                        + " --json")
                .json()
                .get("mu")
                .asDouble()
            > 0);
  }

  /** The label follows both columns. */
  private Tables inWildUnits(double unit, double origin) {
    var random = new Random(1);
    var text = new StringBuilder("a,b,o,y");
    for (int row = 0; row < 200; row++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      text.append(
          " / %s,%s,%s,%s"
              .formatted(
                  origin + unit * a,
                  b,
                  random.nextGaussian() - 3,
                  a - b + random.nextGaussian() > 0 ? 1 : 0));
    }
    return new Tables(folder).with("wild", text.toString());
  }

  @Test
  @Tag("slow")
  void aPathThatEndsBeforeASmallUnitEntersSaysSo() {
    Run run =
        inWildUnits(5e4, 0)
            .run("fit @wild --drop o --loss squared --mu 0 --free-intercept --tune l1");
    assertTrue(run.err().contains("over 1,000 times"), run.err());
    assertFalse(
        inWildUnits(3, 1e9)
            .run("fit @wild --drop o --loss squared --mu 0 --free-intercept --tune l1")
            .err()
            .contains("1,000"));
  }

  @Test
  @Tag("slow")
  void theFirstLambdaAllowsForAnOffset() {
    String fit = "fit @wild --offset-column o --mu 0 --free-intercept --tune l1 --folds 2 --json";
    double centred = inWildUnits(1, 0).run(fit).json().at("/path/0/l1").asDouble();
    assertTrue(centred > 0);
    assertEquals(
        centred, inWildUnits(1, 2000).run(fit).json().at("/path/0/l1").asDouble(), 0.02 * centred);
  }
}
