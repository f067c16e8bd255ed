package org.blocktrack.internal.store;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.blocktrack.internal.memory.Archive;

/**
 * One process's checkpoint, as laid out in docs/checkpoints.md: a magic, the version, the settings
 * as text, the state as sized sections, and a CRC-32C of all that.
 */
public final class CheckpointFile implements EarlierChoices {
  /** Set if the state ends with a planned method's best point. */
  public static final String BEST_POINT = "best point";

  /** Set if rows are weighted, unless the run continues one of release 1.1.0. */
  public static final String WEIGHTS_AS_ROWS = "weights count as rows";

  public static final String ROW_WEIGHTS = "row weights";

  /** Set if the squared loss takes its gradients from matrices. */
  public static final String FORM = "form";

  /** Set if each coordinate has its own. */
  public static final String BOUNDS = "bounds";

  public static final String HOST_TERM = "proximal map";

  /** The iteration at which the problem last changed, unless that is 0. */
  public static final String ORIGIN = "changed at";

  /** The gradient work after which {@code auto} leaves its first choice, if it may. */
  public static final String PATIENCE = "patience";

  private static final int VERSION = 3;

  /** A reader of an earlier version would pass over these settings, and continue another run. */
  private static final Map<Integer, Set<String>> NEW_IN_VERSION =
      Map.of(
          2,
              Set.of(
                  "scaling",
                  "mixing polynomial",
                  "block sizes",
                  ROW_WEIGHTS,
                  "intercept",
                  "link failures"),
          3, Set.of(BEST_POINT, FORM, BOUNDS, HOST_TERM, ORIGIN, "method=newton"));

  private static final byte[] MAGIC = "BLKTRACK".getBytes(StandardCharsets.US_ASCII);
  private static final int HEAD_BYTES = MAGIC.length + 2 * Integer.BYTES;

  private final Path path;
  private final Map<String, String> settings;
  private final long stateAt;

  private CheckpointFile(Path path, Map<String, String> settings, long stateAt) {
    this.path = path;
    this.settings = settings;
    this.stateAt = stateAt;
  }

  /** Replaces the file whole or not at all, with the permissions of the other. */
  static void write(Path path, Path like, Map<String, String> settings, Consumer<Archive> state)
      throws IOException {
    int version =
        NEW_IN_VERSION.entrySet().stream()
            .filter(
                news ->
                    settings.entrySet().stream()
                        .anyMatch(
                            entry ->
                                !entry.getValue().isEmpty()
                                    && (news.getValue().contains(entry.getKey())
                                        || news.getValue().contains(entry.toString()))))
            .mapToInt(Map.Entry::getKey)
            .max()
            .orElse(1);
    byte[] text =
        settings.entrySet().stream()
            .filter(entry -> !entry.getValue().isEmpty())
            .map(entry -> entry.getKey() + "=" + entry.getValue())
            .collect(Collectors.joining("\n"))
            .getBytes(StandardCharsets.UTF_8);
    FileReplacement.write(
        path,
        path.resolveSibling(path.getFileName() + ".partial"),
        like,
        file -> {
          CRC32C checksum = new CRC32C();
          DataOutputStream out =
              new DataOutputStream(
                  new BufferedOutputStream(new CheckedOutputStream(file, checksum), Chunks.BYTES));
          out.write(MAGIC);
          out.writeInt(version);
          out.writeInt(text.length);
          out.write(text);
          Chunks chunks = new Chunks();
          state.accept(section -> writeSection(out, section, chunks));
          out.flush();
          out.writeInt((int) checksum.getValue());
          out.flush();
        });
  }

  private static void writeSection(DataOutputStream out, MemorySegment section, Chunks chunks) {
    try {
      out.writeLong(section.byteSize());
      chunks.write(section, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Checks the whole file before anything in it is believed. */
  public static CheckpointFile open(Path path) throws IOException {
    try (Arena arena = Arena.ofConfined();
        FileChannel channel = FileChannel.open(path)) {
      MemorySegment file = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size(), arena);
      long body = file.byteSize() - Integer.BYTES;
      if (body < HEAD_BYTES
          || file.asSlice(0, MAGIC.length).mismatch(MemorySegment.ofArray(MAGIC)) >= 0) {
        throw refusal(
            path, "is not a Blocktrack checkpoint, or its start is damaged. Check the path");
      }
      ValueLayout.OfInt bigEndian = ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.BIG_ENDIAN);
      if (Checksums.of(List.of(file.asSlice(0, body))) != file.get(bigEndian, body)) {
        throw refusal(
            path, "is damaged: its checksum does not match. Restore a copy, or start again");
      }
      int version = file.get(bigEndian, MAGIC.length);
      if (version < 1 || version > VERSION) {
        throw refusal(
            path,
            "has format version "
                + version
                + ", and this release reads up to "
                + VERSION
                + ". Use a newer release");
      }
      byte[] text =
          file.asSlice(HEAD_BYTES, file.get(bigEndian, HEAD_BYTES - Integer.BYTES))
              .toArray(ValueLayout.JAVA_BYTE);
      Map<String, String> settings = new LinkedHashMap<>();
      new String(text, StandardCharsets.UTF_8)
          .lines()
          .map(line -> line.split("=", 2))
          .forEach(pair -> settings.put(pair[0], pair[1]));
      return new CheckpointFile(path, settings, HEAD_BYTES + (long) text.length);
    }
  }

  @Override
  public String setting(String name) {
    return settings.getOrDefault(name, "");
  }

  /** Release 1.1.0 counted a weighted row as one row in N, in a class's size and in a mean. */
  public boolean countsEachRowOnce() {
    return !setting(ROW_WEIGHTS).isEmpty() && setting(WEIGHTS_AS_ROWS).isEmpty();
  }

  /** Refuses a checkpoint from another run, naming what differs. */
  public void require(Map<String, String> expected) {
    String differences =
        expected.entrySet().stream()
            .filter(entry -> !entry.getValue().equals(setting(entry.getKey())))
            .map(
                entry ->
                    entry.getKey()
                        + " was "
                        + orUnset(setting(entry.getKey()))
                        + " and is now "
                        + orUnset(entry.getValue()))
            .collect(Collectors.joining("; "));
    if (!differences.isEmpty()) {
      throw refusal(
          path,
          "is from another run: "
              + differences
              + ". Resume with the same data and settings, or use another path");
    }
  }

  private static String orUnset(String value) {
    return value.isEmpty() ? "not set" : value;
  }

  public void read(Consumer<Archive> state) throws IOException {
    try (DataInputStream in =
        new DataInputStream(new BufferedInputStream(Files.newInputStream(path), Chunks.BYTES))) {
      in.skipNBytes(stateAt);
      Chunks chunks = new Chunks();
      state.accept(section -> readSection(in, section, chunks));
    }
  }

  private void readSection(DataInputStream in, MemorySegment section, Chunks chunks) {
    try {
      if (in.readLong() != section.byteSize()) {
        throw refusal(path, "does not have the state that its settings describe. Start again");
      }
      chunks.read(in, section);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static IllegalArgumentException refusal(Path path, String why) {
    return new IllegalArgumentException(path + " " + why + ". The file was left untouched.");
  }
}
