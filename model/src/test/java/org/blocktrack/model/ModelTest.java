package org.blocktrack.model;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Steps;
import org.blocktrack.Stop;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;

class ModelTest {
  private static final double[][] ROWS = {{1, 5}, {2, 3}, {3, 4}, {4, 1}, {5, 2}, {6, 0}};
  private static final String[] LABELS = {"no", "no", "yes", "no", "yes", "yes"};

  private static Trainer trainer(String loss) {
    return new Trainer(LossFunction.of(loss))
        .freeIntercept()
        .tolerance(1e-14)
        .solver(builder -> builder.method(Method.AUTO));
  }

  private static Table table() {
    return Table.dense(ROWS).names("a", "b").labels(LABELS);
  }

  private static void assertRefused(String words, Executable misuse) {
    String message = assertThrows(RuntimeException.class, misuse).getMessage();
    assertTrue(message.contains(words), message);
  }

  /** The line 2a − 1 at μ = 0.25 has the slope 2 × 1.25 / (1.25 + 0.25). */
  @Test
  void aRegressionReachesItsKnownOptimum() {
    Table line =
        Table.dense(new double[][] {{0}, {1}, {2}, {3}}).labels(new double[] {-1, 1, 3, 5});
    Fit fit = trainer("squared").muOverRows(1).fit(line);
    assertEquals(Stop.CONVERGED, fit.outcome().stop());
    assertEquals(2 + 5 / 3.0, fit.model().predict(new double[] {2.5}).margin(), 1e-6);
    assertEquals(List.of("1"), fit.model().columns());
    assertRefused("Call mean", fit.model().predict(new double[1])::label);
    assertRefused("no probabilities", () -> fit.model().predict(new double[1]).probability(0));
  }

  @Test
  void everyFormOfARowGivesOnePredictionAlsoAfterSaving(@TempDir Path folder) throws IOException {
    Model fitted = trainer("logistic").standardize().fit(table()).model();
    fitted.save(folder.resolve("model"));
    Model model = Model.load(folder.resolve("model"));
    Prediction expected = fitted.predict(new double[] {0, 1.1});
    assertEquals(List.of("no", "yes"), model.classes());
    assertEquals("no", expected.label());
    assertEquals(1, expected.probability(0) + expected.probability(1), 1e-15);
    assertTrue(expected.probability(0) > 0.5);
    assertEquals(
        expected.margin(), model.predict(new int[] {1, 7}, new double[] {1.1, 9}).margin());
    assertEquals(
        expected.margin(), model.predict(Map.of("b", 1.1f, "a", false, "c", "?")).margin());
    assertEquals(expected.margin(), model.predict(Map.of("b", " 1.1", "a", 0L)).margin());
  }

  @Test
  void aRowThatDoesNotSuitIsRefused() {
    Model model = trainer("logistic").fit(table()).model();
    Model other = trainer("softmax").fit(table().categories("c", LABELS)).model();
    assertRefused("has 1 number. Give 2", () -> model.predict(new double[1]));
    assertRefused("column 'b' is missing", () -> model.predict(new double[] {1, Double.NaN}));
    assertRefused("column 'b' is missing", () -> model.predict(Map.of("a", 1, "b", "NA")));
    assertRefused("Infinity in column 'a'", () -> model.predict(new double[] {1 / 0.0, 1}));
    assertRefused("'ten' in column 'a'", () -> model.predict(Map.of("a", "ten", "b", 1)));
    assertRefused("lacks column 'b'", () -> model.predict(Map.of("a", 1)));
    assertRefused("ascending", () -> model.predict(new int[] {1, 0}, new double[2]));
    assertRefused("ascending", () -> model.predict(new int[] {-1}, new double[1]));
    assertRefused("by the names", () -> other.predict(new double[2]));
    Prediction foreign = other.predict(Map.of("a", 1, "b", 1, "c", "new"));
    assertRefused("another model's", () -> model.predict(new double[2], foreign));
    assertRefused("Call margins", foreign::margin);
  }

  @Test
  void aTableThatNeedsMendingIsRefused() {
    Trainer trainer = trainer("logistic");
    double[] two = {0, 1};
    assertRefused("no labels", () -> trainer.fit(Table.dense(ROWS)));
    assertRefused("Give 6, one for each row", () -> table().weights(two));
    assertRefused("names repeat", () -> trainer.fit(table().categories("a", LABELS)));
    assertRefused(
        "Row 1 has another length",
        () -> trainer.fit(Table.dense(new double[][] {{1}, two}).labels(two)));
    assertRefused(
        "Row 1 has a NaN",
        () -> trainer.fit(Table.dense(new double[][] {{1}, {Double.NaN}}).labels(two)));
    assertRefused(
        "Row 0 has a label",
        () -> trainer.fit(Table.dense(new double[][] {{1}, {2}}).labels(new String[] {null, "a"})));
    assertRefused(
        "Row 1 is no sparse vector",
        () ->
            trainer.fit(
                Table.sparse(new int[][] {{0}, {3}}, new double[][] {{1}, {1}}, 3).labels(two)));
    assertRefused(
        "Row 2 has a weight", () -> trainer.fit(table().weights(new double[] {1, 1, -1, 1, 1, 1})));
    assertRefused("leave out --positive", () -> trainer("softmax").positive("no").fit(table()));
    assertThrows(
        ArithmeticException.class,
        () ->
            new Trainer(LossFunction.of("squared"))
                .positive("yes")
                .solver(builder -> builder.steps(Steps.constant(1e3)))
                .fit(table()));
  }

  @Test
  void textsCountAsTheyWouldInAFile() {
    String[] cities = {"S\u00e3o Paulo", "12345678", "S\u00e3o Paulo", "12345678", "c", "c"};
    Model model = trainer("logistic").fit(table().categories("city", cities)).model();
    ToDoubleFunction<Object> margin =
        city -> model.predict(Map.of("a", 1, "b", 1, "city", city)).margin();
    assertEquals(margin.applyAsDouble(cities[0]), margin.applyAsDouble("Sa\u0303o\u00a0Paulo "));
    assertEquals(margin.applyAsDouble(cities[1]), margin.applyAsDouble(12345678.0));
    assertNotEquals(margin.applyAsDouble("unseen"), margin.applyAsDouble(cities[1]));
    assertRefused(
        "Row 1 has a label",
        () -> trainer("softmax").fit(table().labels(new String[] {"a", "NA", "b", "a", "b", "c"})));
  }

  @Test
  void aFileThatCannotBeReadIsNotCalledDamaged(@TempDir Path folder) {
    assertThrows(IOException.class, () -> Model.load(folder));
    assertRefused(
        "not a Blocktrack model",
        () -> Model.load(new ByteArrayInputStream(new byte[] {0, 0, 0, 1, -1, -1, -1, -1})));
  }

  @Test
  void threadsShareAModel() {
    Model model = trainer("softmax").standardize().fit(table()).model();
    IntToDoubleFunction chance =
        k -> model.predict(new int[] {k % 2}, new double[] {k * 1e-4}).probability(1);
    assertArrayEquals(
        IntStream.range(0, 50_000).mapToDouble(chance).toArray(),
        IntStream.range(0, 50_000).parallel().mapToDouble(chance).toArray());
  }

  /** It does not depend on the JIT, since there is nothing for that to remove. */
  @Test
  void aReusedPredictionAllocatesNothing() {
    Model model = trainer("logistic").standardize().missingMean().fit(table()).model();
    double[] row = {Double.NaN, 2};
    int[] indices = {0, 1};
    Prediction reused = model.predict(row);
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long least = Long.MAX_VALUE;
    for (int turn = 0; turn < 5; turn++) {
      long before = threads.getCurrentThreadAllocatedBytes();
      model.predict(row, reused).label();
      model.predict(indices, row, reused).probability(1);
      least = Math.min(least, threads.getCurrentThreadAllocatedBytes() - before);
    }
    assertEquals(0, least);
  }

  @Test
  @Tag("slow")
  void theManualsProgramRunsWithoutAnyFlag(@TempDir Path folder) throws Exception {
    String page =
        Files.readString(Path.of(System.getProperty("blocktrack.root"), "docs/models.md"));
    Files.writeString(
        folder.resolve("Example.java"), page.split("```java", 2)[1].split("```", 2)[0]);
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                "Example.java")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), out);
    assertTrue(out.lines().toList().getLast().startsWith("failed 0.8"), out);
  }

  @Test
  void aRowMayBeSpelledAsInTraining() {
    String[] kinds = {"2.0E7", "2.0E7", "3.0E7", "3.0E7", "2.0E7", "3.0E7"};
    Model model =
        trainer("squared")
            .fit(
                Table.dense(ROWS)
                    .names("a ", "b")
                    .categories("kind", kinds)
                    .labels(new double[] {1, 2, 9, 8, 0, 7}))
            .model();
    assertEquals(
        model.predict(Map.of("a", 1, "b", 2, "kind", "2.0E7")).margin(),
        model.predict(Map.of("a ", 1, "b", 2, "kind", 2e7)).margin());
  }

  @Test
  void aFixedNumberOfIterationsKeepsEveryOneHotValue() {
    Table table =
        Table.dense(ROWS)
            .names("a", "b")
            .categories("kind", LABELS)
            .labels(new double[] {1, 2, 9, 8, 0, 7});
    Fit fit = new Trainer(LossFunction.of("squared")).mu(0).intercept().iterations(20).fit(table);
    assertTrue(
        fit.coefficients().stream()
            .anyMatch(row -> row.term().equals("kind=no") && row.estimate() != 0));
  }
}
