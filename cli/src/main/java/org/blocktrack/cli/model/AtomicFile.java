package org.blocktrack.cli.model;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.UUID;
import org.apache.commons.io.output.CloseShieldOutputStream;
import org.blocktrack.cli.BadInputException;
import org.blocktrack.internal.store.FileReplacement;

/** Writes a file whole or not at all, so that a failed write leaves the last good one. */
public final class AtomicFile {
  /** Whatever writes the bytes. It may close the stream. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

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

  public static void write(Path path, Content content) {
    checkWritable(path, List.of());
    try {
      if (!Files.exists(path)) {
        replace(path, content);
      } else if (Files.isRegularFile(path)) {
        replace(path.toRealPath(), content);
      } else {
        // A pipe or device must be written to, never replaced.
        try (OutputStream out = Files.newOutputStream(path)) {
          buffered(out, content);
        }
      }
    } catch (IOException e) {
      throw unwritable(path, e);
    }
  }

  private static void replace(Path target, Content content) throws IOException {
    String prefix = ".blocktrack-" + Integer.toHexString(hostName().hashCode()) + "-";
    removeOrphans(target.toAbsolutePath().resolveSibling("."), prefix);
    Path draft =
        target.resolveSibling(
            prefix + ProcessHandle.current().pid() + "-" + UUID.randomUUID() + ".tmp");
    FileReplacement.write(target, draft, target, out -> buffered(out, content));
  }

  /** Removes the drafts of processes on this machine that were killed as they wrote. */
  private static void removeOrphans(Path folder, String prefix) {
    try (DirectoryStream<Path> drafts = Files.newDirectoryStream(folder, prefix + "*.tmp")) {
      for (Path draft : drafts) {
        String owner = draft.getFileName().toString().substring(prefix.length()).split("-", 2)[0];
        if (owner.matches("\\d{1,18}") && ProcessHandle.of(Long.parseLong(owner)).isEmpty()) {
          Files.deleteIfExists(draft);
        }
      }
    } catch (IOException | DirectoryIteratorException notOurs) {
      // They only take space.
    }
  }

  private static String hostName() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/hostname"));
    } catch (IOException notLinux) {
      return "";
    }
  }

  private static void buffered(OutputStream out, Content content) throws IOException {
    var buffer = new BufferedOutputStream(out, 1 << 16);
    content.writeTo(CloseShieldOutputStream.wrap(buffer));
    buffer.flush();
  }

  private static BadInputException unwritable(Path path, IOException cause) {
    String reason =
        cause instanceof AccessDeniedException ? "permission denied" : cause.getMessage();
    return new BadInputException(
        "%s could not be written (%s); free some space, or write elsewhere".formatted(path, reason),
        cause);
  }
}
