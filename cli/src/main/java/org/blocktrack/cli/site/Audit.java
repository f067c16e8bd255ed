package org.blocktrack.cli.site;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.net.MeshObserver;
import org.jspecify.annotations.Nullable;

/**
 * Prints a mesh's notes, and records what it sends before that leaves. A file that exists is added
 * to, since a site may be started again.
 */
public final class Audit implements MeshObserver, AutoCloseable {
  private static final String HEADER = "time,kind,receiver,bytes\n";

  private final PrintWriter err;

  /** No channel, which an interrupt of one thread would close for all. */
  private final @Nullable OutputStream file;

  public Audit(@Nullable Path path, PrintWriter err) throws IOException {
    this.err = err;
    boolean fresh = path == null || !Files.isRegularFile(path) || Files.size(path) == 0;
    if (path != null && !fresh) {
      requireAnAudit(path);
    }
    file = path == null ? null : new FileOutputStream(path.toFile(), true);
    if (fresh) {
      write(HEADER);
    }
  }

  /** The header also stands for the format's version. */
  private static void requireAnAudit(Path path) throws IOException {
    try (InputStream in = Files.newInputStream(path)) {
      BadInputException.unless(
          new String(in.readNBytes(HEADER.length()), UTF_8).equals(HEADER),
          path + " exists and is no audit; name another file");
    }
  }

  @Override
  public void sending(String kind, String receiver, int bytes) throws IOException {
    if (file != null) {
      write(Instant.now() + "," + kind + "," + receiver + "," + bytes + "\n");
    }
  }

  private void write(String line) throws IOException {
    if (file != null) {
      file.write(line.getBytes(UTF_8));
    }
  }

  @Override
  public void note(String sentence) {
    err.println(sentence);
    err.flush();
  }

  @Override
  public void close() throws IOException {
    if (file != null) {
      file.close();
    }
  }
}
