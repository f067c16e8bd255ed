package org.blocktrack.cli.report;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Locale;
import org.blocktrack.cli.OutputFile;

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

  /** This drawing as an SVG image, with its text centred unless it says otherwise. */
  Markup asImage(int width, int height, String name) {
    return new Markup()
        .add(
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %1$d %2$d" \
            role="img" aria-label="%s" font-family="sans-serif" font-size="13" fill="#222" \
            text-anchor="middle">
            <rect width="%1$d" height="%2$d" fill="#fff"/>
            %s
            </svg>\
            """,
            width, height, name, this);
  }

  static String shorten(String text, int letters) {
    return text.replaceFirst("(?s)^(.{" + letters + "}).+", "$1…");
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
    OutputFile.write(path, out -> out.write((text + "\n").getBytes(StandardCharsets.UTF_8)));
  }

  @Override
  public String toString() {
    return text.toString();
  }
}
