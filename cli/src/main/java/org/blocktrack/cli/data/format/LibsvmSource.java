package org.blocktrack.cli.data.format;

import java.util.regex.Pattern;
import org.blocktrack.cli.data.input.DecimalMarkDetector;
import org.blocktrack.cli.data.input.Delimiter;
import org.blocktrack.cli.data.input.LineReader;
import org.blocktrack.cli.data.input.TextFile;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** A file of lines {@code label index:value ...}. Indices are passed on as they are written. */
final class LibsvmSource implements RowSource {

  private static final Pattern PAIR = Pattern.compile("(qid|-?\\d+):[^:;,]*(,\\d[^:;,]*)?");
  private static final Pattern PADDED_VALUE =
      Pattern.compile("(?<=\\d): +(?=[-+.\\d][^ :]*+(?!:))");
  private static final int SAMPLED_BYTES_A_LINE = 2048;

  private final TextFile file;
  private final NumberStyle style;

  private final @Nullable RowWeights weights;
  private final String weightOptions;
  private final MissingValues missing;

  LibsvmSource(TextFile file, ReadSettings settings, ExpectedFeatures expected, ReadLog log) {
    this.file = file;
    missing = settings.missing();
    var detector = new DecimalMarkDetector();
    boolean startsWithPairs = false;
    try (LineReader lines = file.sample()) {
      while (lines.next()) {
        String[] tokens = tokens(lines);
        startsWithPairs |= tokens[0].indexOf(':') >= 0;
        for (String token : tokens) {
          // A comma in the label more likely lists several labels, so only values vote.
          int colon = token.indexOf(':');
          detector.add(colon < 0 ? "" : token.substring(colon + 1), lines.number());
        }
      }
    }
    style = detector.decide(settings.decimal(), Delimiter.SPACE, file.input(), log);
    boolean weighted =
        settings.weights() != null
            ? settings.weights() != ReadSettings.Weights.ABSENT
            : startsWithPairs && WeightedLabels.areIn(file, expected, style, log);
    weights = weighted ? new RowWeights(settings, expected, file.input(), log) : null;
    boolean predicting = expected instanceof ExpectedFeatures.Trained model && !model.needsLabels();
    weightOptions = (predicting ? "" : "--use-weights or ") + "--ignore-weights";
  }

  /** Whether the file is LIBSVM. A file of bare numbers is so only if LIBSVM was expected. */
  static boolean recognises(TextFile file, boolean expected) {
    int withPairs = 0;
    int others = 0;
    try (LineReader lines = file.sample()) {
      while (lines.next()) {
        String[] tokens = tokens(lines);
        int pairs = 0;
        for (String token : tokens) {
          pairs += isPair(token) ? 1 : 0;
        }
        if (pairs > 0 && 2 * pairs >= tokens.length) {
          withPairs++;
        } else if (tokens.length > 1 || tokens[0].matches(".*[,;|].*")) {
          others++;
        }
      }
    }
    return withPairs > 0 ? withPairs >= others : expected && others == 0;
  }

  /** The usual token is told without the pattern, which is slow in a cold JVM. */
  private static boolean isPair(String token) {
    int colon = 0;
    while (colon < token.length() && token.charAt(colon) >= '0' && token.charAt(colon) <= '9') {
      colon++;
    }
    boolean usual =
        colon > 0
            && token.lastIndexOf(':') == colon
            && token.indexOf(';') < 0
            && token.indexOf(',') < 0;
    return usual || PAIR.matcher(token).matches();
  }

  /** The first ones of a line, with any blanks after a colon taken out. */
  static String[] tokens(LineReader lines) {
    int end = Math.min(lines.end(), lines.start() + SAMPLED_BYTES_A_LINE);
    String text = lines.latin1(lines.start(), end);
    int comment = text.indexOf('#');
    String line = (comment < 0 ? text : text.substring(0, comment)).strip().replace('\t', ' ');
    if (line.contains(": ")) {
      line = PADDED_VALUE.matcher(line).replaceAll(":");
    }
    return line.split(line.contains("  ") ? " +" : " ", -1);
  }

  @Override
  public RowReader open() {
    return new LibsvmReader(file.lines(), style, weights, weightOptions, missing);
  }

  @Override
  public String name() {
    return file.input().name();
  }

  @Override
  public String format() {
    return file.input().describe("LIBSVM");
  }

  @Override
  public boolean sparse() {
    return true;
  }

  @Override
  public boolean indexed() {
    return true;
  }
}
