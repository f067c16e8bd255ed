package org.blocktrack.cli;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.blocktrack.AtomicFile;
import org.blocktrack.model.internal.text.BadInputException;

/** Writes a file whole or not at all, so that a failed write leaves the last good one. */
public final class OutputFile {
  /** A fault of the disk, and not of the problem or the data. */
  public static final class Unwritten extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Unwritten(String message, IOException cause) {
      super(message, cause);
    }
  }

  private OutputFile() {}

  /** Refuses, before any work is done, a path that cannot be written or that is an input. */
  public static void checkWritable(Path path, List<Path> inputs) {
    Path folder = path.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(path)) {
      throw new BadInputException(path + " is a folder; name a file in it");
    }
    if (!Files.isDirectory(folder)) {
      throw new BadInputException(path + " cannot be written; create the folder " + folder);
    }
    if (!Files.isWritable(Files.exists(path) ? path : folder)) {
      throw new BadInputException(path + " may not be written; check the permissions");
    }
    for (Path input : inputs) {
      try {
        if (Files.isRegularFile(path) && Files.exists(input) && Files.isSameFile(path, input)) {
          throw new BadInputException(path + " is also an input; write to another file");
        }
      } catch (IOException e) {
        throw unwritable(path, e);
      }
    }
  }

  /** The content may close the stream. */
  public static void write(Path path, AtomicFile.Content content) {
    checkWritable(path, List.of());
    try {
      AtomicFile.write(path, out -> content.writeTo(CloseShieldOutputStream.wrap(out)));
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  private static Unwritten unwritable(Path path, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new Unwritten(
        "%s could not be written (%s); free some space, or write elsewhere".formatted(path, reason),
        cause);
  }
}
