package org.blocktrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.cli.command.Main;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a command printed and returned. */
public record Run(int status, String out, String err) {
  /** Runs fit, compare or predict in this JVM. */
  public static Run of(Object... args) {
    return with(List.of(), args);
  }

  /** Runs the command line in this JVM, with another module's commands added. */
  public static Run with(List<Class<?>> commands, Object... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            commands,
            new PrintWriter(out),
            new PrintWriter(err),
            Stream.of(args).map(String::valueOf).toArray(String[]::new));
    return new Run(status, out.toString(), err.toString());
  }

  /** The JSON of a run that must have succeeded. */
  public JsonNode json() {
    assertEquals(0, status, err + out);
    return JsonMapper.shared().readTree(out);
  }

  /**
   * Asserts the exit status for bad input, with a message that has these words and no stack trace.
   */
  public void assertRefused(String words) {
    assertEquals(2, status, err + out);
    assertTrue(err.contains(words), err);
    assertFalse(err.contains("\tat "), err);
  }
}
