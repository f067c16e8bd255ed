package org.blocktrack.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** The one JSON object that a command prints with --json. */
public final class Json {
  private Json() {}

  /** Doubles keep their full precision. One that is not finite becomes null, as JSON has none. */
  public static void print(PrintWriter out, Map<String, ?> object) {
    out.println(JsonMapper.shared().writeValueAsString(finite(object)));
    out.flush();
  }

  private static @Nullable Object finite(@Nullable Object value) {
    return switch (value) {
      case Double number when !Double.isFinite(number) -> null;
      case double[] numbers -> finite(Arrays.stream(numbers).boxed().toList());
      case Object[] items -> finite(Arrays.asList(items));
      case List<?> items -> items.stream().map(Json::finite).toList();
      case Map<?, ?> entries -> {
        Map<String, @Nullable Object> copy = new LinkedHashMap<>();
        entries.forEach((key, entry) -> copy.put(String.valueOf(key), finite(entry)));
        yield copy;
      }
      case null, default -> value;
    };
  }
}
