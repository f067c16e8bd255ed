package org.blocktrack.cli.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.blocktrack.LossFunction;
import org.blocktrack.Ranks;
import org.blocktrack.Samples;
import org.blocktrack.cli.command.DataOptions;
import org.blocktrack.cli.data.format.ReadSettings;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.TargetRun;
import org.blocktrack.model.internal.text.BadInputException;
import org.junit.jupiter.api.function.Executable;
import picocli.CommandLine;

/** Small files, and samples as plain arrays. */
public final class Fixtures {
  public static final TargetRun CLASSIFY = new TargetRun(true, false, 1, 0);
  public static final TargetRun REGRESS = new TargetRun(false, false, 1, 0);

  public static final TargetRun SOFTMAX =
      new TargetRun(LossFunction.Labels.CLASSES, false, 1, 0, Ranks.alone());

  private Fixtures() {}

  /** A file of the tests' own, such as {@code model/model-v1.json}. */
  public static Path resource(String name) {
    return Path.of("src/test/resources/org/blocktrack/cli", name).toAbsolutePath();
  }

  public static Path file(Path folder, String text) {
    return file(folder, text.getBytes(StandardCharsets.UTF_8));
  }

  /** The name says nothing of the format. */
  public static Path file(Path folder, byte[] bytes) {
    try {
      return Files.write(Files.createTempFile(folder, "input", ""), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static TestFile testFile(Path data) {
    return new TestFile(data, null, ReadSettings.DETECT);
  }

  public static Dataset load(TargetRun target, Object... arguments) {
    String[] words = Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new);
    return CommandLine.populateCommand(new DataOptions(), words).load(target, _ -> {});
  }

  /** Each row's features followed by its label. */
  public static double[][] table(Dataset data) {
    return table(data.samples());
  }

  public static double[][] table(Samples samples) {
    int width = samples.features();
    double[][] table = new double[samples.rows()][width + 1];
    double[] unit = new double[width];
    for (int row = 0; row < table.length; row++) {
      for (int feature = 0; feature < width; feature++) {
        unit[feature] = 1;
        table[row][feature] = samples.margin(row, unit) + 0.0;
        unit[feature] = 0;
      }
      table[row][width] = samples.label(row);
    }
    return table;
  }

  /** Checks the samples, closes them and returns their summary. */
  public static Dataset.Summary assertTable(double[][] expected, Dataset data) {
    try (data) {
      assertArrayEquals(expected, table(data));
      return data.summary();
    }
  }

  public static void assertRefused(String fragment, Executable action) {
    String message = assertThrows(BadInputException.class, action).getMessage();
    assertTrue(message.contains(fragment), message);
  }

  public static void assertMentions(String fragment, List<String> lines) {
    assertTrue(lines.stream().anyMatch(line -> line.contains(fragment)), lines::toString);
  }

  public static byte[] pack(String compressor, byte[] bytes) throws IOException {
    var packed = new ByteArrayOutputStream();
    try (OutputStream out =
        new CompressorStreamFactory().createCompressorOutputStream(compressor, packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }

  public static byte[] join(byte[] first, byte[] second) {
    return ByteBuffer.allocate(first.length + second.length).put(first).put(second).array();
  }

  public static byte[] npy(String descr, boolean fortran, String shape, byte[] elements) {
    String header =
        "{'descr': '%s', 'fortran_order': %s, 'shape': (%s), }\n"
            .formatted(descr, fortran ? "True" : "False", shape);
    String start = "\u0093NUMPY\1\0" + (char) header.length() + "\0";
    return join((start + header).getBytes(StandardCharsets.ISO_8859_1), elements);
  }

  public static byte[] doubles(ByteOrder order, double... values) {
    ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length).order(order);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  public static byte[] idx(int type, byte[] elements, int... shape) {
    ByteBuffer header = ByteBuffer.allocate(4 + 4 * shape.length).putInt(type << 8 | shape.length);
    IntStream.of(shape).forEach(header::putInt);
    return join(header.array(), elements);
  }
}
