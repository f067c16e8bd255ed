package org.blocktrack.bench.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** What Linux tells about the machine and this process. Other systems tell nothing. */
public final class ProcFiles {
  private ProcFiles() {}

  /** The value of the first line {@code name: value} of a file under /proc. */
  public static Optional<String> field(String file, String name) {
    try (Stream<String> lines = Files.lines(Path.of("/proc", file))) {
      return lines
          .filter(line -> line.startsWith(name))
          .map(line -> line.substring(line.indexOf(':') + 1).strip())
          .findFirst();
    } catch (IOException absent) {
      return Optional.empty();
    }
  }

  /** This process's resident memory, or 0. */
  public static double residentBytes() {
    return field("self/status", "VmRSS")
        .map(text -> 1024 * Double.parseDouble(text.replace("kB", "")))
        .orElse(0.0);
  }
}
