package org.blocktrack.cli.data;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.doubles;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.idx;
import static org.blocktrack.cli.data.Fixtures.npy;
import static org.blocktrack.cli.data.Fixtures.pack;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.lifecycle.AfterProperty;
import net.jqwik.api.lifecycle.BeforeProperty;
import org.apache.commons.io.file.PathUtils;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.DecimalMark;
import org.blocktrack.model.internal.text.NumberStyle;

class ReaderPropertiesTest {
  private Path folder;

  enum Format {
    LIBSVM,
    CSV,
    GERMAN_CSV,
    TSV,
    NPY,
    IDX
  }

  @BeforeProperty
  void createFolder() throws IOException {
    folder = Files.createTempDirectory("blocktrack-test");
  }

  @AfterProperty
  void deleteFolder() throws IOException {
    PathUtils.deleteDirectory(folder);
  }

  @Property(tries = 120, seed = "1")
  void everyFormatRoundTrips(@ForAll long seed, @ForAll Format format, @ForAll boolean packed)
      throws IOException {
    double[][] table = randomTable(new Random(seed));
    byte[] bytes = write(table, format);
    assertTable(table, read(packed ? pack("gz", bytes) : bytes, table, format));
  }

  @Property(tries = 400, seed = "2")
  @Tag("slow")
  void aDamagedCopyIsRefusedOrGivesFiniteRows(@ForAll long seed, @ForAll Format format) {
    var random = new Random(seed);
    double[][] table = randomTable(random);
    byte[] whole = write(table, format);
    byte[] bytes =
        random.nextBoolean() ? whole : Arrays.copyOf(whole, 1 + random.nextInt(whole.length));
    byte[] tricky = "\"\n\r,;:# \t-e.\0".getBytes(UTF_8);
    for (int changes = random.nextInt(4); changes > 0; changes--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextBoolean() ? tricky[random.nextInt(tricky.length)] : (byte) random.nextInt();
    }
    try (Dataset data = read(bytes, table, format)) {
      double[] zeros = new double[data.samples().features()];
      for (int row = 0; row < data.samples().rows(); row++) {
        assertEquals(0, data.samples().margin(row, zeros), 0);
      }
    } catch (BadInputException e) {
      assertTrue(e.getMessage().contains(folder.toString()), e::getMessage);
    }
  }

  @Property(tries = 80, seed = "3")
  void aDamagedCompressedCopyIsNeverMisread(@ForAll long seed, @ForAll Format format)
      throws IOException {
    var random = new Random(seed);
    double[][] table = randomTable(random);
    byte[] bytes = pack(random.nextBoolean() ? "gz" : "bzip2", write(table, format));
    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
    try {
      assertTable(table, read(bytes, table, format));
    } catch (BadInputException e) {
      assertTrue(e.getMessage().contains(folder.toString()), e::getMessage);
    }
  }

  @Property(tries = 2000, seed = "4")
  void numbersAreRoundedAsTheJdkRoundsThem(@ForAll long seed) {
    var random = new Random(seed);
    var text = new StringBuilder();
    random.ints(1 + random.nextInt(25), 0, 10).forEach(text::append);
    text.insert(random.nextInt(text.length() + 1), '.').insert(0, random.nextBoolean() ? "-" : "");
    text.append(random.nextBoolean() ? "" : "e" + random.nextInt(-340, 280));
    double expected = Double.parseDouble(text.toString());
    assertEquals(expected, NumberStyle.PLAIN.parse(text.toString()));
    var german = new NumberStyle(DecimalMark.COMMA, false);
    assertEquals(expected, german.parse(text.toString().replace('.', ',')));
  }

  /** Rows of features and a label, with values that need bytes, floats or doubles. */
  private static double[][] randomTable(Random random) {
    int kind = random.nextInt(3);
    double density = random.nextDouble();
    double[][] table = new double[1 + random.nextInt(8)][2 + random.nextInt(12)];
    for (double[] row : table) {
      for (int k = 0; k < row.length; k++) {
        double wide = random.nextGaussian() * Math.pow(10, random.nextInt(-20, 20));
        double value = kind == 0 ? random.nextInt(256) : kind == 1 ? (float) wide : wide;
        row[k] = k >= row.length - 2 || random.nextDouble() < density ? value : 0;
      }
    }
    return table;
  }

  private static byte[] write(double[][] table, Format format) {
    int width = table[0].length - 1;
    double[] features =
        Stream.of(table).flatMapToDouble(row -> Arrays.stream(row, 0, width)).toArray();
    return switch (format) {
      case LIBSVM -> lines(table, ReaderPropertiesTest::libsvmLine);
      case CSV -> lines(table, row -> joined(row, ","));
      case GERMAN_CSV -> lines(table, row -> joined(row, ";").replace('.', ','));
      case TSV -> lines(table, row -> joined(row, "\t"));
      case NPY -> npy("<f8", false, table.length + ", " + width, doubles(LITTLE_ENDIAN, features));
      case IDX -> idx(0x0e, doubles(BIG_ENDIAN, features), table.length, width);
    };
  }

  private static String libsvmLine(double[] row) {
    return IntStream.range(0, row.length - 1)
        .filter(k -> row[k] != 0 || k == row.length - 2)
        .mapToObj(k -> " " + (k + 1) + ":" + row[k])
        .collect(Collectors.joining("", "" + row[row.length - 1], ""));
  }

  private static String joined(double[] row, String delimiter) {
    return Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(delimiter));
  }

  private static byte[] lines(double[][] table, Function<double[], String> line) {
    return Stream.of(table).map(line).collect(Collectors.joining("\n")).getBytes(UTF_8);
  }

  private Dataset read(byte[] bytes, double[][] table, Format format) {
    DataRequest request = DataRequest.of(file(folder, bytes));
    if (format == Format.NPY || format == Format.IDX) {
      request.labels = file(folder, lines(table, row -> "" + row[row.length - 1]));
    }
    return request.load(REGRESS);
  }
}
