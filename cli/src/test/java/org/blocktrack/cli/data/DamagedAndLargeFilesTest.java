package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.REGRESS;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.join;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.blocktrack.Network;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.data.network.GraphLayout;
import org.blocktrack.cli.data.network.NetworkRequest;
import org.blocktrack.cli.data.network.RandomGraph;
import org.blocktrack.model.internal.text.BadInputException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What damaged and large files cost. */
@Tag("slow")
class DamagedAndLargeFilesTest {
  private static final byte[] TRICKY =
      "\"'\n\r,;:#%@ \t-e.\0{}[]()<>&/9".getBytes(StandardCharsets.UTF_8);

  @TempDir Path folder;

  private static byte[] damage(byte[] whole, Random random) {
    byte[] bytes =
        random.nextInt(3) > 0
            ? whole.clone()
            : Arrays.copyOf(whole, 1 + random.nextInt(whole.length));
    for (int changes = random.nextInt(4); changes > 0; changes--) {
      bytes[random.nextInt(bytes.length)] =
          random.nextInt(4) > 0 ? TRICKY[random.nextInt(TRICKY.length)] : (byte) random.nextInt();
    }
    if (random.nextInt(4) > 0) {
      return bytes;
    }
    int at = random.nextInt(bytes.length);
    String run =
        new String(
            bytes,
            at,
            Math.min(1 + random.nextInt(3), bytes.length - at),
            StandardCharsets.ISO_8859_1);
    byte[] repeated =
        run.repeat(random.nextBoolean() ? 9 : 5000).getBytes(StandardCharsets.ISO_8859_1);
    return join(
        join(Arrays.copyOf(bytes, at), repeated), Arrays.copyOfRange(bytes, at, bytes.length));
  }

  private static Network readGraph(Path file) {
    return new NetworkRequest(
            null, file.toString(), new GraphLayout(null, null, List.of()), null, null, null, null)
        .load(0)
        .network();
  }

  /** Any exception but a refusal that names the file ends this JVM with a failure. */
  static final class Reader {
    public static void main(String[] args) {
      Path folder = Path.of(args[0]);
      var random = new Random(Long.parseLong(args[1]));
      int refusals = 0;
      for (int round = Integer.parseInt(args[2]); round > 0; round--) {
        for (RandomGraph.Layout layout : RandomGraph.Layout.values()) {
          byte[] text = RandomGraph.of(random, 6).write(layout).getBytes(StandardCharsets.UTF_8);
          refusals +=
              attempt(
                  folder,
                  () -> assertTrue(readGraph(file(folder, damage(text, random))).agents() > 0));
        }
        for (RandomTable.Layout layout : RandomTable.Layout.values()) {
          Object[] arguments =
              RandomTable.of(random, 5, 3).save(layout, folder, bytes -> damage(bytes, random));
          refusals += attempt(folder, () -> load(REGRESS, arguments).close());
        }
      }
      System.out.println(refusals);
    }

    private static int attempt(Path folder, Runnable reading) {
      try {
        reading.run();
        return 0;
      } catch (BadInputException e) {
        assertTrue(e.getMessage().contains(folder.toString()), e::getMessage);
        return 1;
      }
    }
  }

  @Test
  void damagedCopiesNeitherCrashNorHangInASmallHeap() throws Exception {
    int rounds = Integer.getInteger("blocktrack.damagedRounds", 40);
    List<Object> command = new ArrayList<>(Child.java(Reader.class, folder, 1, rounds));
    command.add(1, "-Xmx64m");
    Run run = Child.run(folder, command);
    assertEquals(0, run.status(), run.err());
    assertEquals("", run.err().replaceAll("WARNING: Using incubator.*\\R", ""));
    assertTrue(Integer.parseInt(run.out().strip()) > rounds, "The damage is too mild.");
  }

  private static double bytesAllocatedBy(Runnable reading) {
    var threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    long before = threads.getCurrentThreadAllocatedBytes();
    reading.run();
    return (double) (threads.getCurrentThreadAllocatedBytes() - before);
  }

  @ParameterizedTest
  @EnumSource(
      names = {
        "NETWORKX_ADJLIST",
        "R_TABLE_EDGES",
        "R_CSV_MATRIX",
        "MATRIX_MARKET",
        "GML",
        "GRAPHML"
      })
  void aGraphTenTimesAsLargeAllocatesAtMostTwelveTimesAsMuch(RandomGraph.Layout layout) {
    boolean square = layout == RandomGraph.Layout.R_CSV_MATRIX;
    double[] bytes =
        IntStream.of(square ? 100 : 1000, square ? 316 : 10_000)
            .mapToObj(nodes -> file(folder, RandomGraph.ring(nodes).write(layout)))
            .mapToDouble(file -> bytesAllocatedBy(() -> readGraph(file)))
            .toArray();
    assertTrue(bytes[1] < 12 * bytes[0], Arrays.toString(bytes));
  }

  @ParameterizedTest
  @EnumSource(names = {"WEKA", "WEKA_SPARSE", "SPARK_TEXT", "NUMPY_WITH_LABELS_APART"})
  void aTableTenTimesAsLargeAllocatesAtMostTwelveTimesAsMuch(RandomTable.Layout layout) {
    double[] bytes =
        IntStream.of(2000, 20_000)
            .mapToObj(
                rows -> RandomTable.of(new Random(1), rows, 5).save(layout, folder, same -> same))
            .mapToDouble(arguments -> bytesAllocatedBy(() -> load(REGRESS, arguments).close()))
            .toArray();
    assertTrue(bytes[1] < 12 * bytes[0], Arrays.toString(bytes));
  }
}
