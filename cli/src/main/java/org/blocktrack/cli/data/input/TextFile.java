package org.blocktrack.cli.data.input;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.Set;
import org.apache.commons.io.input.ReaderInputStream;
import org.blocktrack.model.internal.rows.NonNumericCells;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/** A text file in any encoding, presented as lines of UTF-8 bytes. */
public final class TextFile {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int SAMPLE_LINES = 1000;
  private static final int FEW_LINES = 16;
  private static final int SAMPLE_BYTES = 1 << 18;
  private static final int WIDE_SAMPLE_BYTES = 1 << 22;

  private final Input input;
  private final ReadLog log;
  private final Charset charset;
  private final byte[] sample;

  private final Optional<FileSignature> signature;

  /** A table or other plain text. The encoding counts only where the file does not mark its own. */
  public TextFile(Input input, @Nullable Charset encoding, ReadLog log) {
    this(input, encoding, log, Set.of(), "CSV, or in another format that docs/data.md lists");
  }

  /**
   * Plain text, or one of the welcome formats.
   *
   * @param formats what a file of any other kind should be saved as
   */
  public TextFile(
      Input input,
      @Nullable Charset encoding,
      ReadLog log,
      Set<FileSignature> welcome,
      String formats) {
    this.input = input;
    this.log = log;
    refuseOthers(input.signature(), welcome, formats);
    charset = charsetOf(input.head(), encoding);
    if (!charset.equals(StandardCharsets.UTF_8)) {
      log.fact(input.name() + " is read as " + charset.name());
    }
    sample = readSample();
    signature = input.signature().or(() -> FileSignature.of(headBelowComments()));
    refuseOthers(signature, welcome, formats);
  }

  private void refuseOthers(
      Optional<FileSignature> found, Set<FileSignature> welcome, String formats) {
    if (found.isPresent() && !welcome.contains(found.get())) {
      throw input.refuse(found.get().refusal(formats));
    }
  }

  private byte[] headBelowComments() {
    int at = 0;
    for (boolean comment = false; at < sample.length; at++) {
      comment = sample[at] != '\n' && (comment || sample[at] == '#');
      if (!comment && sample[at] != '\n') {
        break;
      }
    }
    return Arrays.copyOfRange(sample, at, Math.min(sample.length, at + FileSignature.HEAD_BYTES));
  }

  /** Which of the welcome formats the text is in, if any. */
  public Optional<FileSignature> signature() {
    return signature;
  }

  private static Charset charsetOf(byte[] head, @Nullable Charset given) {
    String start = HexFormat.of().formatHex(head, 0, Math.min(4, head.length));
    if (start.equals("fffe0000") || start.equals("0000feff")) {
      return StandardCharsets.UTF_32;
    } else if (start.startsWith("fffe") || start.startsWith("feff")) {
      return StandardCharsets.UTF_16;
    } else if (start.startsWith("efbbbf")) {
      return StandardCharsets.UTF_8;
    } else if (given != null) {
      return given;
    } else if (start.matches("([0-7][^0]|[1-7]0)00([0-7][^0]|[1-7]0)00")) {
      return StandardCharsets.UTF_16LE;
    } else if (start.matches("00([0-7][^0]|[1-7]0)00([0-7][^0]|[1-7]0)")) {
      return StandardCharsets.UTF_16BE;
    }
    return StandardCharsets.UTF_8;
  }

  private byte[] readSample() {
    var copy = new ByteArrayOutputStream();
    long written = 1;
    try (LineReader lines = lines()) {
      for (int taken = 0; !isEnough(taken, copy.size()) && lines.next(); taken++) {
        for (; written < lines.number(); written++) {
          copy.write('\n');
        }
        copy.write(lines.bytes(), lines.start(), lines.end() - lines.start());
      }
    }
    byte[] bytes = copy.toByteArray();
    if (bytes.length == 0) {
      throw input.refuse("the file is empty; export or copy it again");
    }
    int controls = 0;
    for (byte b : bytes) {
      controls += b >= 0 && b < '\t' ? 1 : 0;
    }
    if (controls > 4 && controls > bytes.length / 64) {
      throw input.refuse("this is neither text nor an IDX or npy array; save it as CSV or npy");
    }
    return bytes;
  }

  private static boolean isEnough(int lines, int bytes) {
    return lines >= SAMPLE_LINES
        || (lines >= FEW_LINES && bytes >= SAMPLE_BYTES)
        || (lines >= 2 && bytes >= WIDE_SAMPLE_BYTES);
  }

  public LineReader lines() {
    try {
      InputStream stream = input.open();
      if (!charset.equals(StandardCharsets.UTF_8)) {
        stream =
            ReaderInputStream.builder()
                .setReader(new InputStreamReader(stream, charset.newDecoder()))
                .setCharset(StandardCharsets.UTF_8)
                .get();
      }
      return new LineReader(this, stream);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** The first lines, under their own numbers, from which the layout is worked out. */
  public LineReader sample() {
    return new LineReader(this, new ByteArrayInputStream(sample));
  }

  /** A name or label, in a form that does not depend on the system that wrote it. */
  public String decode(byte[] bytes, int from, int to) {
    String text = new String(bytes, from, to - from, StandardCharsets.UTF_8);
    if (text.length() == to - from && text.indexOf('\ufffd') < 0) {
      return text;
    }
    try {
      StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, from, to - from));
    } catch (CharacterCodingException e) {
      log.warn(
          input.name()
              + " is not UTF-8, so its names and labels were read as windows-1252;"
              + " give --encoding if they look wrong");
      text = new String(bytes, from, to - from, WESTERN);
      if (text.indexOf('\ufffd') >= 0) {
        // Latin-1 has no gaps, so labels that differ in the file still differ.
        text = new String(bytes, from, to - from, StandardCharsets.ISO_8859_1);
      }
    }
    return NonNumericCells.normalised(text);
  }

  /** What the file's first bytes or the user said, or else UTF-8. */
  public Charset charset() {
    return charset;
  }

  public Input input() {
    return input;
  }

  BadInputException failure(IOException cause) {
    return cause instanceof CharacterCodingException
        ? input.refuse(
            "the text is truncated or is not " + charset + "; copy it again, or mend --encoding")
        : input.failure(cause);
  }
}
