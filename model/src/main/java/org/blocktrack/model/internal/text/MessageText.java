package org.blocktrack.model.internal.text;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** Pieces of messages, the same in every locale. */
public final class MessageText {
  private static final int LONGEST_QUOTE = 40;
  private static final int LONGEST_LIST = 12;

  private MessageText() {}

  /** The user's text in quotes, short, and with nothing that a terminal would act on. */
  public static String quote(String text) {
    boolean cut = text.length() > LONGEST_QUOTE;
    return "'" + printable(cut ? text.substring(0, LONGEST_QUOTE) + "..." : text) + "'";
  }

  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", " ");
  }

  public static String count(long number, String noun) {
    return number(number) + " " + noun + (number == 1 ? "" : "s");
  }

  public static String number(long number) {
    return String.format(Locale.ROOT, "%,d", number);
  }

  public static String digits(double value, int significant) {
    return String.format(Locale.ROOT, "%." + significant + "g", value);
  }

  public static String brief(double value) {
    return digits(value, 3);
  }

  public static String percent(double share) {
    return String.format(Locale.ROOT, "%.2f%%", 100 * share);
  }

  /** A sentence that offers mends. */
  public static String suggest(List<String> ideas) {
    return "Try " + String.join(", or ", ideas) + ".";
  }

  public static String list(Collection<?> items) {
    String first =
        items.stream().limit(LONGEST_LIST).map(String::valueOf).collect(Collectors.joining(", "));
    int more = items.size() - LONGEST_LIST;
    return printable(first) + (more > 0 ? " and " + more + " more" : "");
  }

  public static String size(double bytes) {
    String[] units = {"KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    int unit = 0;
    double amount = bytes / 1024;
    for (; amount >= 1024 && unit < units.length - 1; unit++) {
      amount /= 1024;
    }
    return String.format(Locale.ROOT, "%.1f %s", amount, units[unit]);
  }
}
