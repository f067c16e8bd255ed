package org.blocktrack.cli.data.input;

import java.util.Locale;
import org.blocktrack.model.internal.text.DecimalMark;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.NumberStyle;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** Works out a file's decimal mark from a sample of its numbers, and never from a guess. */
public final class DecimalMarkDetector {
  private int forPoint;
  private int forComma;
  private boolean grouped;
  private @Nullable Doubt doubtfulComma;
  private @Nullable Doubt doubtfulPoint;

  /** A number such as 1,234, which has a value under either mark. */
  private record Doubt(String text, long line) {}

  public void add(String text, long line) {
    boolean hasComma = text.indexOf(',') >= 0;
    boolean hasPoint = text.indexOf('.') >= 0;
    if (!hasComma && !hasPoint) {
      return;
    }
    boolean underPoint = !Double.isNaN(NumberStyle.POINT.parse(text));
    // Without a comma, a point must group three digits. That spares most numbers the slow reading.
    boolean plainFraction =
        underPoint && !hasComma && text.length() - text.lastIndexOf('.') != 4 && isPlain(text);
    boolean underComma = !plainFraction && !Double.isNaN(NumberStyle.COMMA.parse(text));
    if (underPoint && underComma) {
      if (hasComma && doubtfulComma == null) {
        doubtfulComma = new Doubt(text, line);
      } else if (hasPoint && doubtfulPoint == null) {
        doubtfulPoint = new Doubt(text, line);
      }
    } else if (underPoint) {
      forPoint++;
      grouped |= hasComma;
    } else if (underComma) {
      forComma++;
      grouped |= hasPoint;
    }
  }

  private static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at++) {
      if ("0123456789.-".indexOf(text.charAt(at)) < 0) {
        return false;
      }
    }
    return true;
  }

  /** The style that the user gave or the sample shows. */
  public NumberStyle decide(
      @Nullable DecimalMark given, Delimiter delimiter, Input input, ReadLog log) {
    if (given != null) {
      return new NumberStyle(given, true);
    }
    boolean undecided = forPoint == 0 && forComma == 0;
    if (undecided && doubtfulComma != null) {
      throw input.refuse(describe(doubtfulComma) + "; give --decimal comma or --decimal point");
    }
    if (undecided && doubtfulPoint != null && delimiter == Delimiter.SEMICOLON) {
      log.warn(assumption(input, doubtfulPoint, DecimalMark.POINT));
    }
    DecimalMark mark = forComma > forPoint ? DecimalMark.COMMA : DecimalMark.POINT;
    Doubt asThousands = mark == DecimalMark.COMMA ? doubtfulPoint : doubtfulComma;
    boolean unanimous = forPoint == 0 || forComma == 0;
    if (mark == DecimalMark.COMMA) {
      log.fact(input.name() + " has decimal commas");
    }
    if (unanimous && asThousands != null && !grouped) {
      log.warn(assumption(input, asThousands, mark));
    }
    return new NumberStyle(mark, unanimous && (grouped || asThousands != null));
  }

  private static String describe(Doubt doubt) {
    return "%s on line %s can be a fraction or have grouped thousands"
        .formatted(MessageText.quote(doubt.text()), doubt.line());
  }

  private static String assumption(Input input, Doubt doubt, DecimalMark mark) {
    String name = mark.name().toLowerCase(Locale.ROOT);
    return "%s: %s; the decimal mark was taken to be the %s, which --decimal can confirm or change"
        .formatted(input.name(), describe(doubt), name);
  }
}
