package org.blocktrack.cli;

import static org.junit.jupiter.api.Assumptions.assumeFalse;

import java.nio.file.Path;

/** Public data sets and cases, which live outside the repository. */
public final class SharedFiles {
  private SharedFiles() {}

  /** Resolves a name such as {@code data/libsvm/a9a}, or skips the test if no folder was given. */
  public static Path path(String name) {
    String folder = System.getProperty("blocktrack.shared", "");
    assumeFalse(folder.isBlank(), "-Dblocktrack.shared is not set");
    return Path.of(folder, name);
  }
}
