package org.blocktrack.internal.store;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermissions;

/** Replaces a file in one move, and only once the new one is whole and on disk. */
public final class FileReplacement {
  /** Whatever writes the bytes. It must not close the stream. */
  @FunctionalInterface
  public interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  private FileReplacement() {}

  /**
   * Writes the draft and moves it to the target. No draft is left if that fails.
   *
   * @param like the file whose permissions and group the new one gets, if it exists
   */
  public static void write(Path target, Path draft, Path like, Content content) throws IOException {
    discard(draft);
    try {
      try (FileOutputStream out = open(draft, like)) {
        content.writeTo(out);
        out.getFD().sync();
      }
      move(draft, target);
    } finally {
      discard(draft);
    }
  }

  private static void discard(Path draft) throws IOException {
    if (!Files.isDirectory(draft)) {
      Files.deleteIfExists(draft);
    }
  }

  /** As a stream, since an interrupt would close a channel, and an interrupted run is saved too. */
  private static FileOutputStream open(Path draft, Path like) throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(like, PosixFileAttributeView.class);
    if (old == null || !Files.isRegularFile(like)) {
      return new FileOutputStream(Files.createFile(draft).toFile());
    }
    PosixFileAttributes wanted = old.readAttributes();
    Files.createFile(
        draft, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rw-------")));
    var out = new FileOutputStream(draft.toFile());
    var attributes = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    ifAllowed(() -> attributes.setGroup(wanted.group()));
    ifAllowed(() -> attributes.setPermissions(wanted.permissions()));
    ifAllowed(() -> attributes.setOwner(wanted.owner()));
    return out;
  }

  static void move(Path from, Path to) throws IOException {
    Files.move(from, to, StandardCopyOption.ATOMIC_MOVE);
    ifAllowed(
        () -> {
          try (FileChannel folder = FileChannel.open(to.toAbsolutePath().resolveSibling("."))) {
            folder.force(true);
          }
        });
  }

  private interface Nicety {
    void apply() throws IOException;
  }

  private static void ifAllowed(Nicety nicety) {
    try {
      nicety.apply();
    } catch (IOException refused) {
      // Not every user may give a file away, and not every system has modes or syncs folders.
    }
  }
}
