package org.blocktrack;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.FileSystemLoopException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.blocktrack.internal.memory.MemoryBudget;
import org.blocktrack.internal.store.FileReplacement;

/**
 * Writes a file as a checkpoint is written: whole or not at all, so that a failure leaves the last
 * good one.
 */
public final class AtomicFile {
  private static final int MOST_LINKS = 40;

  /** Whatever writes the bytes. */
  @FunctionalInterface
  public interface Content {
    /**
     * Writes them all.
     *
     * @param out buffered, and not to be closed
     * @throws IOException if a write fails
     */
    void writeTo(OutputStream out) throws IOException;
  }

  private AtomicFile() {}

  /**
   * Replaces the file, and keeps its permissions. A link is followed, and a pipe or a device is
   * written to.
   *
   * @param path the file, in a folder that exists
   * @param content writes the bytes
   * @throws IOException if the file cannot be written
   */
  public static void write(Path path, Content content) throws IOException {
    if (!Files.exists(path)) {
      replace(endOfLinks(path), content);
    } else if (Files.isRegularFile(path)) {
      replace(path.toRealPath(), content);
    } else {
      try (OutputStream out = Files.newOutputStream(path)) {
        buffered(out, content);
      }
    }
  }

  /** A link may name a file that is still to be made. */
  private static Path endOfLinks(Path path) throws IOException {
    Path end = path;
    for (int links = 0; Files.isSymbolicLink(end); links++) {
      if (links == MOST_LINKS) {
        throw new FileSystemLoopException(path.toString());
      }
      end = end.resolveSibling(Files.readSymbolicLink(end));
    }
    return end;
  }

  private static void replace(Path target, Content content) throws IOException {
    String prefix = ".blocktrack-" + Integer.toHexString(MemoryBudget.hostName().hashCode()) + "-";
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

  private static void buffered(OutputStream out, Content content) throws IOException {
    var buffer = new BufferedOutputStream(out, 1 << 16);
    content.writeTo(buffer);
    buffer.flush();
  }
}
