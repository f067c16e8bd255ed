package org.blocktrack.cli.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import org.blocktrack.cli.model.AtomicFile;

/** HTML or SVG under construction. */
final class Markup {
  private final StringBuilder text = new StringBuilder();

  /** Adds a line. Every string among the values is escaped; pass markup as {@code Markup}. */
  @SuppressWarnings("AnnotateFormatMethod")
  Markup add(String format, Object... values) {
    Object[] safe = values.clone();
    for (int i = 0; i < safe.length; i++) {
      if (safe[i] instanceof String string) {
        safe[i] = escape(string);
      }
    }
    text.append(text.isEmpty() ? "" : "\n").append(String.format(Locale.ROOT, format, safe));
    return this;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        // XML has no way to write these.
        .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}&&[^\\n\\t]]", "\uFFFD");
  }

  void write(Path path) {
    AtomicFile.write(path, out -> out.write((text + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
