package org.blocktrack.cli.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** Checks on option values, with messages that name the option. */
final class Arguments {
  private Arguments() {}

  /** Commands, {@code --vary} and studies must all read options alike. */
  static CommandLine parser(CommandLine plain) {
    return plain.setExpandAtFiles(false).setCaseInsensitiveEnumValuesAllowed(true);
  }

  static void check(String option, boolean valid, @Nullable Object value, String wanted) {
    if (!valid) {
      throw refusal(option, value, wanted);
    }
  }

  /** An option that is not given passes. */
  static void checkPositive(String option, @Nullable Double value) {
    check(
        option, value == null || (value > 0 && Double.isFinite(value)), value, "a number above 0");
  }

  static BadInputException refusal(String option, @Nullable Object value, String wanted) {
    return new BadInputException(option + " is " + value + "; give " + wanted);
  }

  /** So many numbers, apart by commas. */
  static double[] numbers(String option, String text, int count, String wanted) {
    String[] parts = text.split(",", -1);
    String number = "\\s*[-+]?((?i:inf|infinity)|(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?)\\s*";
    check(
        option,
        parts.length == count && Stream.of(parts).allMatch(part -> part.matches(number)),
        text,
        wanted);
    return Stream.of(parts)
        .map(part -> part.replaceAll("(?i)inf(inity)?", "Infinity"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  /**
   * Refuses, before any work, outputs that cannot be written or that would overwrite another file.
   */
  static void checkOutputs(List<Path> outputs, List<Path> inputs) {
    Set<Path> seen = new HashSet<>();
    for (Path output : outputs) {
      OutputFile.checkWritable(output, inputs);
      if (!seen.add(output.toAbsolutePath().normalize())) {
        throw new BadInputException(output + " is named for two outputs; give each its own file");
      }
    }
  }

  static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Refuses a pipe, which can be read only once. */
  static void requireFile(Path input, String reader, String howOften) {
    BadInputException.unless(
        !input.toString().equals("-") && (!Files.exists(input) || Files.isRegularFile(input)),
        reader + " " + input + " " + howOften + ", and it is no file; save it to one");
  }
}
