package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.blocktrack.cli.data.Fixtures.table;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.LossFunction;
import org.blocktrack.Method;
import org.blocktrack.Network;
import org.blocktrack.Ranks;
import org.blocktrack.Transport;
import org.blocktrack.model.Fit;
import org.blocktrack.model.Table;
import org.blocktrack.model.Trainer;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.data.TargetRun;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RanksTest {
  private static final int AGENTS = 7;

  @TempDir Path folder;

  private record Loaded(double[][] table, int[] owners, String shape, double[] weights) {}

  /** Whole messages, in a queue from each rank to each. */
  private record ThreadRank(int rank, int size, Map<Integer, Queue<byte[]>> queues)
      implements Transport {
    private Queue<byte[]> queue(int from, int to) {
      return queues.computeIfAbsent(from * size + to, _ -> new ConcurrentLinkedQueue<>());
    }

    @Override
    public void send(int peer, ByteBuffer message) {
      byte[] bytes = new byte[message.remaining()];
      message.get(bytes);
      queue(rank, peer).add(bytes);
    }

    @Override
    public void receive(int peer, ByteBuffer message) {
      Optional.ofNullable(queue(peer, rank).poll()).ifPresent(message::put);
    }
  }

  private static List<Loaded> loadOn(int ranks, Object... arguments) throws Exception {
    return loadOn(LossFunction.Labels.SIGNS, ranks, arguments);
  }

  private static List<Loaded> loadOn(LossFunction.Labels labels, int ranks, Object... arguments)
      throws Exception {
    Map<Integer, Queue<byte[]>> queues = new ConcurrentHashMap<>();
    List<FutureTask<Loaded>> tasks = new ArrayList<>();
    for (int rank = 0; rank < ranks; rank++) {
      var target =
          new TargetRun(
              labels,
              false,
              AGENTS,
              5,
              Ranks.over(
                  new ThreadRank(rank, ranks, queues),
                  Duration.ofMinutes(1),
                  Network.ring(AGENTS)));
      tasks.add(
          new FutureTask<>(
              () -> {
                try (Dataset data = load(target, arguments)) {
                  return new Loaded(
                      table(data),
                      data.shards().owners(),
                      data.summary().lines().get(1),
                      data.rowWeights());
                }
              }));
      Thread.ofPlatform().daemon().start(tasks.getLast());
    }
    List<Loaded> loaded = new ArrayList<>();
    for (FutureTask<Loaded> task : tasks) {
      loaded.add(task.get(1, TimeUnit.MINUTES));
    }
    return loaded;
  }

  @ParameterizedTest
  @ValueSource(strings = {"contiguous", "shuffled", "by-label", "dirichlet:0.3"})
  void aRankKeepsItsAgentsRowsOfOneSource(String split) throws Exception {
    String text =
        IntStream.range(0, 40)
            .mapToObj(row -> row % 2 + " " + (1 + row) + ":2" + (row % 3 == 0 ? " 50:3\n" : "\n"))
            .collect(Collectors.joining("", "", "1 60:0.1\n"));
    assertShares(file(folder, text), "--split", split, "--intercept");
    assertShares(
        file(folder, "1 1:?\n" + text), "--split", split, "--standardize", "--skip-bad-rows");
    assertShares("--synthetic", "30x60:4", "--split", split);
    String table =
        IntStream.range(0, 40)
            .mapToObj(row -> "v%s,%s,%s\n".formatted(row % 17, row % 5, row % 2))
            .collect(Collectors.joining());
    assertShares(file(folder, table), "--split", split, "--one-hot", "all", "--intercept");
  }

  private static void assertShares(Object... arguments) throws Exception {
    Loaded whole = loadOn(1, arguments).getFirst();
    List<Loaded> parts = loadOn(3, arguments);
    for (int rank = 0; rank < 3; rank++) {
      int first = rank * AGENTS / 3;
      int end = (rank + 1) * AGENTS / 3;
      int[] rows =
          IntStream.range(0, whole.owners.length)
              .filter(row -> whole.owners[row] >= first && whole.owners[row] < end)
              .toArray();
      Loaded part = parts.get(rank);
      assertArrayEquals(IntStream.of(rows).mapToObj(row -> whole.table[row]).toArray(), part.table);
      assertArrayEquals(IntStream.of(rows).map(row -> whole.owners[row]).toArray(), part.owners);
      assertEquals(whole.shape, part.shape);
    }
  }

  @Test
  void ranksWithTheirOwnFilesAgreeOnBaseWidthLabelsAndMoments() throws Exception {
    Files.writeString(folder.resolve("part0"), "no 0:4\nno 0:4\nno 0:4\n");
    Files.writeString(folder.resolve("part1"), "yes 2:0.5\n".repeat(3));
    List<Loaded> plain = loadOn(2, folder.resolve("part{rank}"));
    assertArrayEquals(new double[] {4, 0, 0, -1}, plain.get(0).table[0]);
    assertArrayEquals(new double[] {0, 0, 0.5, 1}, plain.get(1).table[0]);
    assertArrayEquals(new int[] {0, 1, 2}, plain.get(0).owners);
    assertArrayEquals(new int[] {4, 5, 6}, plain.get(1).owners);
    assertEquals(plain.get(0).shape, plain.get(1).shape);
    List<Loaded> standardized = loadOn(2, folder.resolve("part{rank}"), "--standardize");
    assertArrayEquals(new double[] {1, 0, -1, -1}, standardized.get(0).table[0]);
    assertArrayEquals(new double[] {-1, 0, 1, 1}, standardized.get(1).table[0]);
  }

  @Test
  void ranksAgreeOnClassesTextColumnsValuesAndWeights() throws Exception {
    Files.writeString(folder.resolve("part0"), "doors,w,c\n2,1,z\n4,1,z\n");
    Files.writeString(folder.resolve("part1"), "doors,w,c\nmore,3,a\n2,0.5,m\n");
    List<Loaded> parts =
        loadOn(
            LossFunction.Labels.CLASSES,
            2,
            folder.resolve("part{rank}"),
            "--one-hot",
            "all",
            "--weight-column",
            "w");
    assertArrayEquals(new double[][] {{1, 0, 0, 2}, {0, 1, 0, 2}}, parts.get(0).table);
    assertArrayEquals(new double[][] {{0, 0, 1, 0}, {1, 0, 0, 1}}, parts.get(1).table);
    assertArrayEquals(new double[] {1, 1}, parts.get(0).weights);
    assertArrayEquals(new double[] {3, 0.5}, parts.get(1).weights);
  }

  @Test
  void tablesWithOtherHeadersAreRefused() throws Exception {
    Files.writeString(folder.resolve("part0"), "x,y,c\n1,2,a\n");
    Files.writeString(folder.resolve("part1"), "y,z,c\n1,2,b\n");
    var failure =
        assertThrows(ExecutionException.class, () -> loadOn(2, folder.resolve("part{rank}")));
    assertRefused(
        "rank 0 has 'x' as a feature, and rank 1 has not",
        () -> {
          throw failure.getCause();
        });
  }

  @Test
  void trainersOnRanksAgreeOnValuesThatOnlyOneHas() throws Exception {
    Map<Integer, Queue<byte[]>> queues = new ConcurrentHashMap<>();
    Network pair = Network.ring(2);
    Function<Ranks, Trainer> trainer =
        ranks ->
            new Trainer(LossFunction.of("logistic"))
                .standardize()
                .network(pair)
                .ranks(ranks)
                .tolerance(1e-14)
                .solver(builder -> builder.method(Method.AUTO));
    double[][] rows = {{1}, {2}, {7}, {4}};
    String[] kinds = {"a", "a", "b", "c"};
    String[] labels = {"no", "no", "yes", "no"};
    BiFunction<Integer, Integer, Table> part =
        (from, to) ->
            Table.dense(Arrays.copyOfRange(rows, from, to))
                .names("x")
                .categories("kind", Arrays.copyOfRange(kinds, from, to))
                .labels(Arrays.copyOfRange(labels, from, to));
    Map<String, Object> row = Map.of("x", 3, "kind", "b");
    double expected =
        trainer.apply(Ranks.alone()).fit(part.apply(0, 4)).model().predict(row).margin();
    try (ExecutorService threads = Executors.newFixedThreadPool(2)) {
      List<Future<Fit>> fits =
          IntStream.range(0, 2)
              .mapToObj(
                  rank ->
                      threads.submit(
                          () ->
                              trainer
                                  .apply(
                                      Ranks.over(
                                          new ThreadRank(rank, 2, queues),
                                          Duration.ofMinutes(1),
                                          pair))
                                  .fit(part.apply(2 * rank, 2 * rank + 2))))
              .toList();
      for (Future<Fit> fit : fits) {
        assertEquals(expected, fit.get().model().predict(row).margin(), 1e-6);
      }
    }
  }
}
