package org.blocktrack.cli.command;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.DecimalMark;
import org.blocktrack.model.internal.text.MessageText;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that settle what a data file leaves open, shared by training and prediction. */
final class ReadOptions {
  private static final Map<String, Delimiter> DELIMITERS =
      Map.of(
          "comma", Delimiter.COMMA,
          ",", Delimiter.COMMA,
          "semicolon", Delimiter.SEMICOLON,
          ";", Delimiter.SEMICOLON,
          "tab", Delimiter.TAB,
          "\t", Delimiter.TAB,
          "pipe", Delimiter.PIPE,
          "|", Delimiter.PIPE,
          "space", Delimiter.SPACE,
          " ", Delimiter.SPACE);
  private static final Map<String, DecimalMark> MARKS =
      Map.of(
          "point", DecimalMark.POINT,
          ".", DecimalMark.POINT,
          "comma", DecimalMark.COMMA,
          ",", DecimalMark.COMMA);

  @Option(
      names = "--skip-bad-rows",
      description = "Skip and count rows that are ragged or have a missing or non-finite value.")
  private boolean skipBadRows;

  @Option(
      names = "--na-values",
      paramLabel = "A,B,...",
      description = "The texts that mean missing, in place of NA, NaN, null, ? and the like.")
  private @Nullable String naValues;

  @Option(
      names = "--index-base",
      paramLabel = "0|1",
      description = "The first index of a LIBSVM file (0 if it occurs, else 1; a model's own).")
  private @Nullable Integer indexBase;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The encoding of text without a byte-order mark, such as windows-1251 (UTF-8).")
  private @Nullable String encoding;

  @Option(
      names = "--delimiter",
      paramLabel = "D",
      description = "comma, semicolon, tab, pipe or space (detected).")
  private @Nullable String delimiter;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark (detected).")
  private @Nullable String decimal;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first line names the columns (detected).")
  private @Nullable Boolean header;

  @Option(
      names = "--ignore-weights",
      description = "Count all rows alike, in a file with label:weight or ARFF's {weight}.")
  private boolean ignoreWeights;

  /**
   * With a command's own option on the rows' weights, and the reading that it gives if it is set.
   */
  ReadSettings settings(String option, ReadSettings.@Nullable Weights weights) {
    BadInputException.unless(
        !ignoreWeights || weights == null, "give --ignore-weights or " + option + ", not both");
    BadInputException.unless(
        indexBase == null || indexBase == 0 || indexBase == 1, "--index-base must be 0 or 1");
    return new ReadSettings(
        encoding == null ? null : charset(encoding),
        delimiter == null ? null : choose("--delimiter", delimiter, DELIMITERS),
        decimal == null ? null : choose("--decimal", decimal, MARKS),
        header,
        indexBase,
        skipBadRows,
        ignoreWeights ? ReadSettings.Weights.IGNORED : weights,
        new MissingValues(naValues == null ? null : List.of(naValues.split(",", -1)), false));
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
          "--encoding %s is not known; give a name such as UTF-16LE, windows-1252, GBK or Shift_JIS"
              .formatted(MessageText.quote(name)),
          e);
    }
  }

  private static <T> T choose(String option, String given, Map<String, T> choices) {
    T choice = choices.get(given.toLowerCase(Locale.ROOT));
    if (choice == null) {
      var words = new TreeSet<>(choices.keySet());
      words.removeIf(word -> word.length() == 1);
      throw new BadInputException(
          "%s %s is not known; give one of %s"
              .formatted(option, MessageText.quote(given), MessageText.list(words)));
    }
    return choice;
  }
}
