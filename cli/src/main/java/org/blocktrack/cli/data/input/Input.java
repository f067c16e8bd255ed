package org.blocktrack.cli.data.input;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;

/** A file or pipe that can be read from its start again and again, one pass at a time, unpacked. */
public final class Input implements AutoCloseable {
  private static final int BUFFER_BYTES = 1 << 16;
  private static final int DEEPEST_PACKING = 2;

  private final String name;
  private final FileChannel channel;
  private final List<FileSignature> packing = new ArrayList<>();
  private byte[] head = {};
  private Optional<FileSignature> signature = Optional.empty();

  private Input(String name, FileChannel channel) {
    this.name = name;
    this.channel = channel;
  }

  /** Opens a file, a pipe, or standard input if the path is {@code -}. */
  public static Input of(Path path) {
    String name = path.toString().equals("-") ? "standard input" : path.toString();
    if (Files.isDirectory(path)) {
      throw new BadInputException(
          name
              + (Files.exists(path.resolve("_SUCCESS"))
                  ? " is a folder of parts, as Spark writes them; join them into one file with cat"
                  : " is a folder; name a file in it"));
    }
    Input input;
    try {
      input = new Input(name, openChannel(path));
    } catch (IOException e) {
      throw unreadable(name, e);
    }
    try {
      input.findPacking();
      return input;
    } catch (IOException e) {
      input.close();
      throw input.failure(e);
    }
  }

  /** The message for a file that could not be opened or read. */
  public static BadInputException unreadable(String name, IOException cause) {
    String problem =
        switch (cause) {
          case NoSuchFileException _ -> " does not exist; check the path";
          case AccessDeniedException _ -> " may not be read; check its permissions";
          default -> " cannot be read: " + cause.getMessage();
        };
    return new BadInputException(name + problem, cause);
  }

  private static FileChannel openChannel(Path path) throws IOException {
    if (path.toString().equals("-")) {
      return spool(System.in);
    }
    if (Files.isRegularFile(path)) {
      return FileChannel.open(path);
    }
    try (InputStream pipe = Files.newInputStream(path)) {
      return spool(pipe);
    }
  }

  private static FileChannel spool(InputStream stream) throws IOException {
    FileChannel copy =
        FileChannel.open(
            Files.createTempFile("blocktrack", ".input"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE);
    try {
      IOUtils.copy(limited(stream), Channels.newOutputStream(copy), BUFFER_BYTES);
      return copy;
    } catch (IOException e) {
      copy.close();
      throw e;
    }
  }

  private static InputStream limited(InputStream stream) throws IOException {
    return BoundedInputStream.builder()
        .setInputStream(stream)
        .setMaxCount(Limits.UNPACKED_BYTES)
        .setOnMaxCount(
            (_, _) -> {
              throw new IOException(
                  "it is over the limit of " + MessageText.size(Limits.UNPACKED_BYTES));
            })
        .get();
  }

  private void findPacking() throws IOException {
    while (true) {
      try (InputStream stream = open()) {
        head = stream.readNBytes(FileSignature.HEAD_BYTES);
      }
      signature = FileSignature.of(head);
      FileSignature kind = signature.orElse(null);
      boolean packed =
          kind == FileSignature.GZIP || kind == FileSignature.BZIP2 || kind == FileSignature.XZ;
      if (kind == null || !packed || packing.size() == DEEPEST_PACKING) {
        return;
      }
      packing.add(kind);
    }
  }

  /** The unpacked bytes from the start. Streams that were joined with {@code cat} are all read. */
  public InputStream open() throws IOException {
    InputStream stream = CloseShieldInputStream.wrap(Channels.newInputStream(channel.position(0)));
    for (FileSignature kind : packing) {
      stream = new JoinedStreams(new BufferedInputStream(stream, BUFFER_BYTES), kind);
    }
    return new BufferedInputStream(limited(stream), BUFFER_BYTES);
  }

  /** The unpacked bytes, for a reader that cannot take them in order. */
  public MemorySegment map(Arena arena) throws IOException {
    if (packing.isEmpty()) {
      return channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
    }
    try (InputStream stream = open();
        FileChannel copy = spool(stream)) {
      return copy.map(FileChannel.MapMode.READ_ONLY, 0, copy.size(), arena);
    }
  }

  public String name() {
    return name;
  }

  /** The kind of the unpacked content, where its first bytes tell. */
  public Optional<FileSignature> signature() {
    return signature;
  }

  byte[] head() {
    return head;
  }

  /** A format's name followed by this file's compression, as in "CSV, gzip". */
  public String describe(String format) {
    return packing.isEmpty() ? format : format + ", " + compression();
  }

  private String compression() {
    return packing.getFirst().name().toLowerCase(Locale.ROOT);
  }

  public BadInputException refuse(String problem) {
    return new BadInputException(name + ": " + problem);
  }

  public BadInputException failure(IOException cause) {
    if (packing.isEmpty()) {
      return unreadable(name, cause);
    }
    String detail = cause.getMessage() == null ? "" : " (" + cause.getMessage() + ")";
    return new BadInputException(
        "%s: the %s data is truncated or damaged%s; copy or download the file again"
            .formatted(name, compression(), detail),
        cause);
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(channel);
  }
}
