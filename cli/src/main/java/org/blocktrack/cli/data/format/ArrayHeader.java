package org.blocktrack.cli.data.format;

import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.blocktrack.cli.data.input.FileSignature;
import org.blocktrack.cli.data.input.Input;
import org.blocktrack.model.internal.rows.MissingValues;
import org.blocktrack.model.internal.text.Limits;
import org.blocktrack.model.internal.text.MessageText;

/**
 * The start of an IDX or npy file. The first dimension counts rows and the others are flattened.
 *
 * @param length the bytes before the first element
 */
record ArrayHeader(
    FileSignature kind,
    ElementType type,
    ByteOrder order,
    boolean fortran,
    long[] shape,
    int length) {
  private static final int LONGEST_NPY_HEADER = 1 << 20;
  private static final Pattern DTYPE = Pattern.compile("([<>|=]?)(b1|[iu][1248]|f[248])");

  MissingValues rounded(MissingValues missing) {
    return type.floating && type.bytes == Float.BYTES ? missing.inFloat() : missing;
  }

  static boolean isArray(Input input) {
    return input
        .signature()
        .filter(s -> s == FileSignature.IDX || s == FileSignature.NPY)
        .isPresent();
  }

  static ArrayHeader read(Input input) {
    try (var stream = new DataInputStream(input.open())) {
      boolean idx = input.signature().orElseThrow() == FileSignature.IDX;
      ArrayHeader header = idx ? readIdx(stream) : readNpy(stream, input);
      header.checkLimits(input);
      return header;
    } catch (EOFException e) {
      throw input.refuse("the file is truncated inside its header; copy or download it again");
    } catch (IOException e) {
      throw input.failure(e);
    }
  }

  private static ArrayHeader readIdx(DataInputStream stream) throws IOException {
    stream.skipNBytes(2);
    ElementType type =
        switch (stream.readUnsignedByte()) {
          case 0x08 -> ElementType.U1;
          case 0x09 -> ElementType.I1;
          case 0x0b -> ElementType.I2;
          case 0x0c -> ElementType.I4;
          case 0x0d -> ElementType.F4;
          default -> ElementType.F8;
        };
    long[] shape = new long[stream.readUnsignedByte()];
    for (int axis = 0; axis < shape.length; axis++) {
      shape[axis] = Integer.toUnsignedLong(stream.readInt());
    }
    int length = Integer.BYTES * (1 + shape.length);
    return new ArrayHeader(FileSignature.IDX, type, ByteOrder.BIG_ENDIAN, false, shape, length);
  }

  private static ArrayHeader readNpy(DataInputStream stream, Input input) throws IOException {
    stream.skipNBytes(6);
    int version = stream.readUnsignedShort() >> Byte.SIZE;
    int size =
        version == 1
            ? Character.reverseBytes(stream.readChar())
            : Integer.reverseBytes(stream.readInt());
    if (version < 1 || version > 3 || size < 0 || size > LONGEST_NPY_HEADER) {
      throw input.refuse(
          "the npy header is damaged or not of version 1 to 3; save the array again");
    }
    byte[] bytes = new byte[size];
    stream.readFully(bytes);
    String text = new String(bytes, StandardCharsets.ISO_8859_1).replace('"', '\'');
    String descr = entry(text, "descr", "'?((?<=')[^']*|\\[.*])", input);
    Matcher dtype = DTYPE.matcher(descr);
    if (!dtype.matches()) {
      throw input.refuse(
          "dtype %s is not a real number type; save the array with .astype(float)"
              .formatted(MessageText.quote(descr)));
    }
    String sizes =
        entry(text, "shape", "\\(((?:\\s*\\d{1,18}L?\\s*(?:,|(?=\\)))){0,64})\\s*\\)", input);
    return new ArrayHeader(
        FileSignature.NPY,
        ElementType.valueOf(dtype.group(2).toUpperCase(Locale.ROOT)),
        dtype.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
        entry(text, "fortran_order", "(True|False)", input).equals("True"),
        Pattern.compile("\\d+")
            .matcher(sizes)
            .results()
            .mapToLong(match -> Long.parseLong(match.group()))
            .toArray(),
        (version == 1 ? 10 : 12) + size);
  }

  private static String entry(String header, String key, String value, Input input) {
    Matcher matcher = Pattern.compile("'" + key + "'\\s*:\\s*" + value).matcher(header);
    if (!matcher.find()) {
      throw input.refuse("the npy header has no valid '" + key + "'; save the array again");
    }
    return matcher.group(1);
  }

  private void checkLimits(Input input) {
    double width = Arrays.stream(shape).skip(1).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (shape.length == 0 || shape[0] == 0 || !(width > 0)) {
      throw input.refuse("an array of shape (" + describeShape() + ") has no rows; save it again");
    }
    if (shape[0] > Limits.ROWS || width * type.bytes > Limits.LINE_BYTES) {
      throw input.refuse(
          "shape %s is over the limit of %s or %s a row; if the header is damaged, copy the file again"
              .formatted(
                  describeShape(),
                  MessageText.count(Limits.ROWS, "row"),
                  MessageText.size(Limits.LINE_BYTES)));
    }
  }

  int rows() {
    return (int) shape[0];
  }

  int width() {
    return (int) Arrays.stream(shape).skip(1).reduce(1, (a, b) -> a * b);
  }

  String describeShape() {
    return Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining(" x "));
  }

  /** For Fortran order: which run of {@link #rows} elements holds a feature. */
  int storedColumn(int feature) {
    int rest = feature;
    int column = 0;
    for (int axis = shape.length - 1; axis > 0; axis--) {
      int size = (int) shape[axis];
      column = column * size + rest % size;
      rest /= size;
    }
    return column;
  }
}
