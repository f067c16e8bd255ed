package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.model.Coefficient;
import org.blocktrack.model.Model;
import org.blocktrack.model.Prediction;
import org.blocktrack.model.Table;
import org.blocktrack.model.Trainer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The library of the module model and the commands give the same digits. */
class LibraryTest {
  private static final int ROWS = 40;
  private static final int NUMBERS = 4;

  @TempDir Path folder;

  private final double[][] numbers = new double[ROWS][NUMBERS];
  private final String[] kinds = new String[ROWS];
  private final String[] labels = new String[ROWS];
  private final double[] weights = new double[ROWS];

  @ParameterizedTest
  @MethodSource("org.blocktrack.LossFunction#all")
  void aTrainerGivesTheModelOfFitAndThatThePredictionsOfPredict(LossFunction loss)
      throws IOException {
    for (int seed = 0; seed < 8; seed++) {
      var random = new SplittableRandom(31L * loss.id().length() + seed);
      boolean sparse = seed % 2 == 1;
      boolean gaps = !sparse && seed % 4 == 0;
      draw(loss, gaps, random);
      Trainer trainer =
          new Trainer(loss)
              .muOverRows(1)
              .iterations(30)
              .solver(builder -> builder.method(Method.AUTO));
      String options = "--mu 1/N --iterations 30 --method auto --loss " + loss.id();
      if (gaps) {
        trainer.missingMean();
        options += " --missing mean";
      }
      if (random.nextBoolean()) {
        trainer.freeIntercept();
        options += " --free-intercept";
      }
      if (seed < 6) {
        (seed < 3 ? trainer : trainer.noCenter()).standardize();
        options += seed < 3 ? " --standardize" : " --standardize --no-center";
      }
      options +=
          sparse ? " --index-base 0 --features " + NUMBERS : " --one-hot kind --weight-column w";
      Tables files = new Tables(folder).with("rows", sparse ? libsvm() : csv());
      files.run("fit @rows --model @fitted " + options);
      trainer.fit(sparse ? sparseTable() : denseTable()).model().save(folder.resolve("trained"));
      for (String key :
          List.of("weights", "means", "deviations", "fills", "labels", "classes", "mu")) {
        assertEquals(json("fitted").get(key), json("trained").get(key), key + " " + options);
      }
      Model model = Model.load(folder.resolve("fitted"));
      List<String> lines =
          files.run("predict @fitted @rows --scores").out().lines().skip(1).toList();
      for (int row = 0; row < ROWS; row++) {
        Prediction found =
            sparse ? model.predict(indices(row), values(row)) : model.predict(named(row));
        assertEquals(lines.get(row), line(model, found), options);
      }
    }
  }

  @Test
  void aScaleAndMarksOfTheCommandLineApplyToo() throws IOException {
    Tables files =
        new Tables(folder).with("rows", "x,k,y / 1,7.0,a / -99,8,b / 3,-99,a / 5,7,b / 6,9,b");
    files
        .fit("@rows --scale 0.3 --na-values=-99 --missing mean --one-hot k --model @fitted")
        .json();
    Model model = Model.load(folder.resolve("fitted"));
    List<String> lines = files.run("predict @fitted @rows --scores").out().lines().toList();
    assertEquals(lines.get(1), line(model, model.predict(Map.of("x", 1, "k", 7.0))));
    assertEquals(lines.get(2), line(model, model.predict(Map.of("x", -99, "k", 8))));
    assertEquals(lines.get(3), line(model, model.predict(Map.of("x", "3", "k", "-99"))));
  }

  @Test
  void soDoTuningBalancedClassesAndRobustErrors() throws IOException {
    LossFunction loss = LossFunction.of("logistic");
    draw(loss, false, new SplittableRandom(1));
    Tables files = new Tables(folder).with("rows", csv());
    String fit = "fit @rows --one-hot kind --weight-column w --standardize --free-intercept ";
    Trainer trainer =
        new Trainer(loss)
            .standardize()
            .freeIntercept()
            .mu(0)
            .solver(builder -> builder.method(Method.AUTO));

    files.run(fit + "--mu 0 --method auto --robust --coefficients @terms");
    assertEquals(
        CoefficientsTest.read(folder.resolve("terms")).stream()
            .map(row -> Double.valueOf(row.get("std.error")))
            .toList(),
        trainer.robust().coefficients().fit(denseTable()).coefficients().stream()
            .map(Coefficient::standardError)
            .toList());

    files.run(
        fit
            + "--mu 0 --class-weights balanced --tune l1 --folds 3 --grid 0.1,0.01 --model"
            + " @fitted");
    trainer
        .balancedClasses()
        .tuneL1(3, 0.1, 0.01)
        .fit(denseTable())
        .model()
        .save(folder.resolve("trained"));
    assertEquals(json("fitted").get("weights"), json("trained").get("weights"));
  }

  @Test
  void aFloatThatIsNaNIsMissingAndAClassHasNoMean() throws IOException {
    new Tables(folder)
        .with("rows", "x,y / 1,a / -99,b / 3,a / 5,b / 6,b")
        .fit("@rows --na-values=-99 --missing mean --model @fitted")
        .json();
    Model model = Model.load(folder.resolve("fitted"));
    Prediction found = model.predict(Map.of("x", Float.NaN));
    assertEquals(model.predict(Map.of("x", 3.75)).margin(), found.margin());
    assertThrows(IllegalStateException.class, found::mean);
  }

  /** A reader of version 2 would take both values for the number 1. */
  @Test
  void twoSpellingsOfAOneHotNumberNeedVersion3() {
    new Tables(folder)
        .with(
            "rows",
            "@relation r / @attribute k {1, 1.0} / @attribute y {a, b} / @data / 1,a / 1.0,b / 1,b")
        .fit("@rows --one-hot k --model @fitted")
        .json();
    assertEquals(3, json("fitted").get("version").asInt());
  }

  @Test
  void onlyAModelMayReplaceTheStart() {
    Tables files = new Tables(folder).with("rows", "x,y / 1,a / 2,b / 3,a / 5,b / 6,b");
    files.fit("@rows --model @start").json();
    files.fit("@rows --start @start --model @start").json();
    for (String output : List.of("--coefficients", "--trace", "--export-npy")) {
      files.fit("@rows --start @start " + output + " @start").assertRefused("is also an input");
    }
  }

  private JsonNode json(String file) {
    return JsonMapper.shared().readTree(folder.resolve(file));
  }

  private static String line(Model model, Prediction found) {
    double[] margins = found.margins();
    StringBuilder line =
        new StringBuilder(model.classes().isEmpty() ? "" + found.mean() : found.label());
    Arrays.stream(margins).forEach(margin -> line.append(',').append(margin));
    for (int k = margins.length == 1 ? 1 : 0;
        model.loss().givesProbabilities() && k < model.classes().size();
        k++) {
      line.append(',').append(found.probability(k));
    }
    return line.toString();
  }

  private void draw(LossFunction loss, boolean gaps, SplittableRandom random) {
    for (int row = 0; row < ROWS; row++) {
      for (int j = 0; j < NUMBERS; j++) {
        double value =
            random.nextInt(3) == 0 && j > 0
                ? 0
                : Math.pow(100, j - 1) * (random.nextGaussian() + j);
        numbers[row][j] = gaps && random.nextInt(9) == 0 ? Double.NaN : value;
      }
      kinds[row] = "kind" + random.nextInt(3);
      weights[row] = row < 3 ? 1 : random.nextInt(4);
      labels[row] =
          switch (loss.labels()) {
            case NUMBERS -> Double.toString(loss.mean(random.nextGaussian()));
            case SIGNS -> Integer.toString(row % 2);
            case CLASSES -> Integer.toString(row % 3);
          };
    }
  }

  private int[] indices(int row) {
    return IntStream.range(0, NUMBERS).filter(j -> numbers[row][j] != 0).toArray();
  }

  private double[] values(int row) {
    return Arrays.stream(numbers[row]).filter(value -> value != 0).toArray();
  }

  private Map<String, Object> named(int row) {
    return Map.of(
        "a",
        numbers[row][0],
        "b",
        numbers[row][1],
        "c",
        numbers[row][2],
        "d",
        numbers[row][3],
        "kind",
        kinds[row]);
  }

  private Table denseTable() {
    return Table.dense(numbers)
        .names("a", "b", "c", "d")
        .categories("kind", kinds)
        .weights(weights)
        .labels(labels);
  }

  private Table sparseTable() {
    return Table.sparse(
            IntStream.range(0, ROWS).mapToObj(this::indices).toArray(int[][]::new),
            IntStream.range(0, ROWS).mapToObj(this::values).toArray(double[][]::new),
            NUMBERS)
        .labels(labels);
  }

  private String csv() {
    return IntStream.range(0, ROWS)
        .mapToObj(
            row ->
                Arrays.toString(numbers[row]).replaceAll("[\\[\\] ]", "")
                    + ","
                    + String.join(",", kinds[row], "" + weights[row], labels[row]))
        .collect(Collectors.joining("\n", "a,b,c,d,kind,w,y\n", ""));
  }

  private String libsvm() {
    return IntStream.range(0, ROWS)
        .mapToObj(
            row ->
                labels[row]
                    + Arrays.stream(indices(row))
                        .mapToObj(j -> " " + j + ":" + numbers[row][j])
                        .collect(Collectors.joining()))
        .collect(Collectors.joining("\n"));
  }
}
