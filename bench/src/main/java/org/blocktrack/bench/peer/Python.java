package org.blocktrack.bench.peer;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Finds a Python that has a module. */
final class Python {
  private static final Map<String, Optional<String>> FOUND = new ConcurrentHashMap<>();

  private Python() {}

  private static Optional<String> with(String module) {
    return FOUND.computeIfAbsent(
        module,
        _ ->
            Stream.concat(
                    Stream.ofNullable(System.getenv("PYTHON")),
                    Stream.of("python3", "/usr/bin/python3"))
                .filter(python -> ExternalPrograms.works(python, "-c", "import " + module))
                .findFirst());
  }

  static Optional<String> missing(String module, String title) {
    return with(module).isPresent()
        ? Optional.empty()
        : Optional.of("needs a python3 with " + title + ": install it, or set PYTHON");
  }

  /** The module must be there. */
  static List<String> command(String module, String script, Object... arguments) {
    return ExternalPrograms.command(with(module).orElseThrow(), script, arguments);
  }
}
