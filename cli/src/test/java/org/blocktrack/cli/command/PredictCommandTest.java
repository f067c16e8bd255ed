package org.blocktrack.cli.command;

import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.blocktrack.cli.model.ModelTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class PredictCommandTest {
  private static final String ROWS = "x,y,class\n4,30,yes\n0,10,yes\n2,25,no\n";

  @TempDir Path folder;
  private final StringWriter out = new StringWriter();
  private final StringWriter err = new StringWriter();

  private void predict(String model, Object... arguments) throws IOException {
    var command = new PredictCommand();
    new CommandLine(command)
        .setOut(new PrintWriter(out))
        .setErr(new PrintWriter(err))
        .parseArgs(
            Stream.concat(Stream.of(file(folder, model)), Stream.of(arguments))
                .map(String::valueOf)
                .toArray(String[]::new));
    assertEquals(0, command.call());
  }

  @Test
  void printsTheFilesOwnLabelsInAnyLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      predict(ModelTest.versionOne(), file(folder, ROWS));
    } finally {
      Locale.setDefault(before);
    }
    assertEquals("yes\nno\nno\n", out.toString());
    assertMentions("accuracy 66.67% (2 of 3)", err.toString().lines().toList());
  }

  @Test
  void printsOneJsonObject() throws IOException {
    predict(ModelTest.versionOne(), file(folder, ROWS), "--json", "--scores");
    JsonNode json = JsonMapper.shared().readTree(out.toString());
    assertEquals(2 / 3.0, json.get("accuracy").asDouble());
    assertEquals("[\"yes\",\"no\",\"no\"]", json.get("predictions").toString());
    assertEquals("[0.75,-0.25,0.0]", json.get("margins").toString());
    assertEquals(0.679178699175393, json.get("probabilities").get(0).asDouble(), 1e-15);
  }

  @Test
  void unknownLabelsAreNotScored() throws IOException {
    predict(ModelTest.versionOne(), file(folder, ROWS.replace("yes", "Y")), "--json");
    assertFalse(JsonMapper.shared().readTree(out.toString()).has("accuracy"));
    assertMentions("has the label Y", err.toString().lines().toList());
  }

  @Test
  void anOutputFileDefusesFormulasAndNeverReplacesAnInput() throws IOException {
    String model = ModelTest.versionOne().replace("\"no\"", "\"=SUM(1,2)\"");
    Path data = file(folder, "2,25\n");
    Path output = folder.resolve("out.csv");
    predict(model, data, "--out", output, "--scores");
    assertEquals(
        "prediction,margin,probability\n\"'=SUM(1,2)\",0.0,0.5\n", Files.readString(output));
    assertRefused("also an input", () -> predict(model, data, "--out", data));
  }
}
