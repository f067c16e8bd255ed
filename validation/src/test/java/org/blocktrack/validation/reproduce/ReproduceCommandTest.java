package org.blocktrack.validation.reproduce;

import static org.blocktrack.validation.ValidationMain.COMMANDS;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.blocktrack.cli.command.Main;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ReproduceCommandTest {
  private static final int IMAGES = 200;
  private static final ExperimentSizes TINY =
      new ExperimentSizes(
          new ExperimentSizes.Size(IMAGES, 16, 4, List.of(5), 2, 16),
          new ExperimentSizes.Size(200, 24, 4, List.of(5, 10), 2, 8));

  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private void reproduce(String... args) {
    var command = new CommandLine(new ReproduceCommand(TINY));
    command.setOut(new PrintWriter(out, true)).setErr(new PrintWriter(err, true));
    assertEquals(0, command.execute(args), err::toString);
  }

  private String refusal(String... args) {
    assertEquals(2, Main.run(COMMANDS, new PrintWriter(out), new PrintWriter(err), args));
    return err.toString();
  }

  private static void writeDigits(Path folder) throws IOException {
    byte[] pixels = new byte[IMAGES * 16];
    new Random(1).nextBytes(pixels);
    ByteBuffer images = ByteBuffer.allocate(16 + pixels.length);
    images.putInt(0x803).putInt(IMAGES).putInt(4).putInt(4).put(pixels);
    ByteBuffer labels = ByteBuffer.allocate(8 + IMAGES).putInt(0x801).putInt(IMAGES);
    for (int image = 0; image < IMAGES; image++) {
      labels.put((byte) (image % 10));
    }
    Files.write(folder.resolve("train-images.idx3-ubyte"), images.array());
    Files.write(folder.resolve("train-labels-idx1-ubyte"), labels.array());
  }

  @Test
  @Tag("slow")
  void runsEverySettingWithinItsBudget(@TempDir Path folder) throws IOException {
    writeDigits(folder);
    Path report = folder.resolve("new/report");
    reproduce("--mnist", folder.toString(), "--out", report.toString(), "--json");

    JsonNode results = JsonMapper.shared().readTree(out.toString()).path("results");
    assertEquals(3 * (4 * 3 * 2 + 1), results.size());
    for (JsonNode run : results) {
      assertTrue(run.path("gap").asDouble() > 0, run::toString);
      if (run.path("round").asString().startsWith("paper")) {
        assertEquals(10, run.path("gamma").asDouble());
        assertEquals(10_000, run.path("offset").asDouble());
      }
      if (run.path("round").asString().equals("tuned-work")) {
        // Y_0 takes one more gradient than there are iterations.
        double iterations = run.path("iterations").asDouble();
        double work = run.path("gradientWork").asDouble() * iterations / (iterations + 1);
        int blockIterations = run.path("data").asString().equals("MNIST") ? 16 : 8;
        assertEquals(blockIterations * run.path("agents").asInt() * 100 / 4.0, work, 1e-6);
      }
    }
    assertEquals(1 + results.size(), Files.readAllLines(report.resolve("results.csv")).size());
    try (Stream<Path> files = Files.list(report)) {
      assertEquals(7, files.filter(file -> file.toString().endsWith(".svg")).count());
    }
    String page = Files.readString(report.resolve("report.html"));
    assertTrue(page.contains("[144.6, 311.6]") && page.contains("our reading"));
    assertFalse(page.contains("NaN") || page.contains("not tested"));
  }

  @Tag("slow")
  @Test
  void withoutMnistItNamesTheFilesAndRepeatsItself(@TempDir Path folder) throws IOException {
    reproduce("--out", folder.toString());
    assertTrue(err.toString().contains("train-images-idx3-ubyte.gz"));
    assertTrue(out.toString().matches("(?s).*More attributes help DRBSGT +not tested.*"));
    String first = Files.readString(folder.resolve("overview.svg"));
    reproduce("--out", folder.toString());
    assertEquals(first, Files.readString(folder.resolve("overview.svg")));
  }

  @Test
  void refusesMissingFilesBeforeMakingAnything(@TempDir Path folder) {
    Path report = folder.resolve("report");
    assertTrue(
        refusal("reproduce", "--mnist", folder.toString(), "--out", report.toString())
            .contains("there is no train-images-idx3-ubyte"));
    assertFalse(Files.exists(report));
  }

  @Test
  void refusesImagesThatAreNotMnist(@TempDir Path folder) throws IOException {
    writeDigits(folder);
    assertTrue(
        refusal("reproduce", "--mnist", folder.toString(), "--out", folder.toString())
            .contains("200 images of 16 pixels"));
  }

  @Test
  void refusesAFileAsTheFolder(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("notes"), "kept");
    assertTrue(refusal("reproduce", "--out", file.toString()).contains("--out: "));
    assertEquals("kept", Files.readString(file));
  }
}
