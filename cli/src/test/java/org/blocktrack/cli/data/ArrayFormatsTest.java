package org.blocktrack.cli.data;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.doubles;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.idx;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.npy;
import static org.blocktrack.cli.data.Fixtures.pack;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.blocktrack.model.internal.data.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArrayFormatsTest {
  private static final double[][] ROWS = {{1, 2, 3, -1}, {4, 5, 6, 1}};

  @TempDir Path folder;

  private Dataset read(byte[] array) {
    return load(CLASSIFY, file(folder, array), "--labels", file(folder, "no\nyes\n"));
  }

  @Test
  void idxBytesStayBytesAndAreScaled() {
    Path images = file(folder, idx(8, new byte[] {0, -1, 51, 0}, 2, 1, 2));
    Path labels = file(folder, idx(8, new byte[] {7, 2}, 2));
    Dataset.Summary summary =
        assertTable(
            new double[][] {{0, 1, 1, -1}, {0.2, 0, 1, 1}},
            load(CLASSIFY, images, "--labels", labels, "--positive", "2", "--intercept"));
    assertMentions("dense bytes", summary.lines());
    assertTable(
        new double[][] {{0, 255, 7}},
        load(REGRESS, images, "--labels", labels, "--scale", "1", "--rows", "1"));
  }

  @Test
  void byteOrderAndFortranOrderAreHonoured() throws IOException {
    assertTable(ROWS, read(npy(">f8", false, "2, 3", doubles(BIG_ENDIAN, 1, 2, 3, 4, 5, 6))));
    byte[] fortran = npy("<f8", true, "2, 3", doubles(LITTLE_ENDIAN, 1, 4, 2, 5, 3, 6));
    assertTable(ROWS, read(fortran));
    assertTable(ROWS, read(pack("gz", fortran)));
    assertTable(
        new double[][] {{0, 1, 2, 3, 4, 5, -1}, {6, 7, 8, 9, 10, 11, 1}},
        read(npy("|u1", true, "2, 2, 3", new byte[] {0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11})));
  }

  @ParameterizedTest
  @CsvSource({
    "|b1, 01, 1",
    "|u1, fe, 254",
    "|i1, fe, -2",
    "<u2, feff, 65534",
    ">i2, fffe, -2",
    "<u4, feffffff, 4294967294",
    "<i4, feffffff, -2",
    "<i8, feffffffffffffff, -2",
    ">u8, 8000000000000401, 9223372036854777856",
    "<f2, 00be, -1.5",
    ">f4, 3fc00000, 1.5"
  })
  void everyElementTypeIsDecoded(String descr, String hex, double value) {
    byte[] array = npy(descr, false, "2,", HexFormat.of().parseHex(hex + hex));
    assertTable(new double[][] {{value, -1}, {value, 1}}, read(array));
  }

  @Test
  void badArraysAreRefusedWithTheirCause() {
    assertRefused("'<c16'", () -> read(npy("<c16", false, "2, 1", new byte[32])));
    assertRefused("truncated in row 2", () -> read(idx(8, new byte[5], 2, 3)));
    assertRefused("is truncated", () -> read(npy("|u1", true, "2, 3", new byte[5])));
    assertRefused("after the last row", () -> read(idx(8, new byte[7], 2, 3)));
    assertRefused("2 labels for 3 rows", () -> read(idx(8, new byte[3], 3, 1)));
    assertRefused("over the limit", () -> read(idx(8, new byte[3], 2, -1, -1)));
    assertRefused(
        "row 2: column 1 is missing",
        () -> read(npy("<f8", false, "2,", doubles(LITTLE_ENDIAN, 1, Double.NaN))));
    assertRefused("--labels", () -> load(CLASSIFY, file(folder, idx(8, new byte[2], 2, 1))));
  }

  @Test
  void aHeaderThatAnnouncesTooMuchIsRefusedAtOnce() {
    Path images = file(folder, idx(8, new byte[1 << 20], 1_000_000_000, 1 << 20));
    Path labels = file(folder, idx(8, new byte[1], 1_000_000_000));
    assertRefused("953.7 TiB of memory", () -> load(CLASSIFY, images, "--labels", labels));
  }
}
