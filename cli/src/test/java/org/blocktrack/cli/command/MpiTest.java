package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.internal.rule.Definitions;
import org.blocktrack.internal.rule.Feature;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.json.JsonMapper;

@Tag("slow")
class MpiTest {
  private static final Object[] FIT = {
    "fit", "--synthetic", "700x300", "--agents", 7, "--split", "dirichlet:1", "--batch", 4, "--json"
  };

  @TempDir Path folder;

  private static List<Object> fit(Object... more) {
    return Child.join(Child.join(Child.java(Main.class, FIT), "--mpi"), more);
  }

  /** Ranks that share cores would spend most of a short run in the optimising compiler. */
  private static List<Object> withoutC2(List<Object> java) {
    List<Object> command = new ArrayList<>(java);
    command.add(1, "-XX:TieredStopAtLevel=1");
    return command;
  }

  private static double aloneAfter(int iterations) {
    return Run.of(Child.join(List.of(FIT), "--iterations", iterations).toArray())
        .json()
        .get("objective")
        .asDouble();
  }

  @Test
  void twoRanksReachTheObjectiveOfOneProcess() throws Exception {
    List<Object> command = withoutC2(fit("--iterations", 30));
    var json = Child.run(folder, anyLauncher().on(2, command)).json();
    assertEquals(2, json.get("ranks").asInt());
    assertEquals(aloneAfter(30), json.get("objective").asDouble(), 1e-12);
  }

  @ParameterizedTest
  @ValueSource(strings = {"whole", "part{rank}"})
  void ranksFitSoftmaxWithOneHotColumnsAndWeights(String data) throws Exception {
    List<String> lines = Files.readAllLines(ObjectivesTest.TREES);
    Files.write(folder.resolve("whole"), lines);
    // Rank 0 has only one class, and lacks a value.
    Map<Boolean, String> parts =
        lines.stream()
            .skip(1)
            .collect(
                Collectors.partitioningBy(
                    line -> line.endsWith("elm") && !line.contains("clay"),
                    Collectors.joining("\n", lines.getFirst() + "\n", "\n")));
    Files.writeString(folder.resolve("part0"), parts.get(true));
    Files.writeString(folder.resolve("part1"), parts.get(false));
    String options = " " + ObjectivesTest.EVERYTHING + " --method auto --tolerance 1e-12 --json";
    Run run = onTwoRanks(data + options);
    assertEquals(
        ObjectivesTest.OPTIMUM_OF_EVERYTHING, run.json().get("objective").asDouble(), 1e-11);
    assertFalse(run.err().contains("no better"), run.err());
    for (String weak :
        List.of(
            options + " --l1 9",
            " --loss huber --drop soil,tree --weight-column count --iterations 0")) {
      String alone = Run.of((Object[]) ("fit " + folder.resolve("whole") + weak).split(" ")).err();
      assertTrue(alone.contains("no better"), alone);
      String spread = onTwoRanks(data + weak).err();
      assertTrue(spread.contains(alone), spread);
    }
  }

  private static MpiLauncher anyLauncher() throws Exception {
    return MpiLauncher.OPEN_MPI.isPresent() ? MpiLauncher.OPEN_MPI : MpiLauncher.MPICH;
  }

  private Run onTwoRanks(String options) throws Exception {
    Object[] words = ("fit --mpi " + options).split(" ");
    return Child.run(folder, anyLauncher().on(2, Child.java(Main.class, words)));
  }

  static Stream<Object[]> jobs() {
    return Stream.of(MpiLauncher.values())
        .flatMap(launcher -> Stream.of(1, 2, 3, 5).map(ranks -> new Object[] {launcher, ranks}));
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void ranksMakeTheBitsOfOneProcess(MpiLauncher launcher, int ranks) throws Exception {
    List<Object> probe = Child.java(RankProbe.class, ranks == 3 ? "hosted" : "plain");
    Run run = Child.run(folder, launcher.on(ranks, ranks > 2 ? withoutC2(probe) : probe));
    assertEquals(0, run.status(), run.err());
    long able =
        Stream.of(Method.values())
            .filter(
                method ->
                    ranks == 1
                        || method == Method.AUTO
                        || Definitions.of(method.id()).takes(Feature.MPI))
            .count();
    assertEquals("compared " + able + " methods on " + ranks, run.out().strip());
  }

  @ParameterizedTest
  @EnumSource
  void aJobRunsOverTcpBetweenTwoHosts(MpiLauncher launcher) throws Exception {
    var json =
        Child.run(folder, launcher.acrossTwoHosts(fit("--iterations", 200, "--threads", 2))).json();
    assertEquals(2, json.get("ranks").asInt());
    assertEquals(aloneAfter(200), json.get("objective").asDouble(), 1e-12);
    long rowsOfXAndY = 200L * 2 * 2 * 300 * Double.BYTES;
    assertTrue(
        Long.parseLong(Files.readString(folder.resolve("link-bytes")).strip()) > rowsOfXAndY);
  }

  private double linkBytes(Object... options) throws Exception {
    Object[] fit = {
      "fit", "--synthetic", "40x4000", "--agents", 2, "--iterations", 300, "--mpi", "--json"
    };
    Child.run(
            folder,
            MpiLauncher.OPEN_MPI.acrossTwoHosts(Child.join(Child.java(Main.class, fit), options)))
        .json();
    return Long.parseLong(Files.readString(folder.resolve("link-bytes")).strip());
  }

  @Test
  void theLinksOwnCounterShowsWhatCompressionBlocksAndFailuresSave() throws Exception {
    double whole = linkBytes("--method", "diging");
    assertTrue(linkBytes("--method", "beer", "--compress", "quantize:4") < whole / 10);
    assertTrue(linkBytes("--method", "atc", "--blocks", 8) < whole / 6);
    assertTrue(linkBytes("--method", "diging", "--link-failures", 0.8) < whole / 3);
  }

  @ParameterizedTest
  @EnumSource
  void aKilledRankEndsTheJobAndResumeFinishesIt(MpiLauncher launcher) throws Exception {
    Object[] saving = {
      "--iterations", 1500, "--checkpoint", "run", "--resume", "--checkpoint-every"
    };
    Random random = new Random(1);
    for (int kill = 0; kill < 2; kill++) {
      // With a checkpoint every iteration, nearly all of the time is spent in one.
      try (Child job = new Child(folder, launcher.on(3, Child.join(fit(saving), 1)))) {
        job.awaitWriteOf(folder.resolve("run.rank2"));
        Thread.sleep(random.nextInt(100));
        List<ProcessHandle> ranks =
            job.process()
                .descendants()
                .filter(process -> process.info().command().orElse("").endsWith("/java"))
                .toList();
        ranks.get(random.nextInt(3)).destroyForcibly();
        assertNotEquals(0, job.finish().status());
      }
    }
    Run resumed = Child.run(folder, launcher.on(3, Child.join(fit(saving), 500)));
    assertFalse(resumed.err().contains("no checkpoint"), resumed.err());
    assertEquals(aloneAfter(1500), resumed.json().get("objective").asDouble(), 1e-12);
    Child.run(folder, launcher.on(2, Child.join(fit(saving), 500)))
        .assertRefused("ranks was 3 and is now 2");
  }

  @ParameterizedTest
  @EnumSource
  void ranksReadTheirOwnFilesAndOnesErrorEndsAll(MpiLauncher launcher) throws Exception {
    Files.writeString(folder.resolve("part0"), "1 1:1 2:1\n1 2:3\n");
    Files.writeString(folder.resolve("part1"), "0 0:1 5:1\n0 1:2\n");
    List<Object> command =
        launcher.on(
            2,
            Child.java(
                Main.class,
                "fit",
                "part{rank}",
                "--agents",
                2,
                "--iterations",
                30,
                "--mpi",
                "--json"));
    Path whole = Files.writeString(folder.resolve("whole"), "1 1:1 2:1\n1 2:3\n0 0:1 5:1\n0 1:2\n");
    assertEquals(
        Run.of("fit", whole, "--agents", 2, "--iterations", 30, "--json")
            .json()
            .get("objective")
            .asDouble(),
        Child.run(folder, command).json().get("objective").asDouble(),
        1e-12);
    Files.writeString(folder.resolve("part1"), "0 0:1 5:1\n0 1:oops\n");
    Child.run(folder, command).assertRefused("Rank 1: part1");
  }

  @ParameterizedTest
  @EnumSource
  void aCallbacksExceptionEndsTheJob(MpiLauncher launcher) throws Exception {
    Run run = Child.run(folder, launcher.on(2, Child.java(RankProbe.class, "failing")));
    assertEquals(1, run.status());
    assertTrue(
        run.err().contains("Rank 1: java.lang.IllegalStateException: agent 4 lost its sensor"),
        run.err());
  }

  @Test
  void theWrongLauncherIsRefused() throws Exception {
    MpiLauncher.MPICH.on(1, List.of());
    List<Object> command =
        Child.join(
            List.of("env", "BLOCKTRACK_MPI_LIBRARY=libmpich.so.12", "UCX_TLS=self,sm"),
            fit().toArray());
    Child.run(folder, MpiLauncher.OPEN_MPI.on(2, command)).assertRefused("different MPIs");
  }

  @ParameterizedTest
  @CsvSource({
    "OPEN_MPI, lone mean, different calls",
    "MPICH, lone mean, different calls",
    "OPEN_MPI, mean between steps, different calls",
    "MPICH, mean between steps, different calls",
    "MPICH, unequal runs, pause at different iterations",
    "OPEN_MPI, bad peer, invalid rank",
    "MPICH, bad peer, Invalid rank",
    "OPEN_MPI, elsewhere, its thread level allows no other"
  })
  void misuseEndsTheJobWithItsCause(MpiLauncher launcher, String misuse, String cause)
      throws Exception {
    Run run = Child.run(folder, launcher.on(2, Child.java(RankProbe.class, misuse)));
    assertNotEquals(0, run.status());
    assertTrue(run.err().contains(cause), run.err());
  }

  @ParameterizedTest
  @EnumSource
  void aSlowRankIsNoError(MpiLauncher launcher) throws Exception {
    Run run = Child.run(folder, launcher.on(4, Child.java(RankProbe.class, "slow rank")));
    assertEquals(0, run.status(), run.err());
  }

  @Test
  void mpichOverAPortMakesOneJobAndKeepsItsWarningsOutOfTheResult() throws Exception {
    List<Object> command =
        Child.join(List.of("-pmi-port", "-genv", "UCX_FOO", 1), fit("--iterations", 30).toArray());
    Run run = Child.run(folder, MpiLauncher.MPICH.on(2, command));
    assertEquals(1, run.out().lines().count(), run.out());
    assertEquals(2, run.json().get("ranks").asInt());
  }

  @ParameterizedTest
  @EnumSource
  void whatIsNotOneJobIsReported(MpiLauncher launcher) throws Exception {
    assertTrue(
        Child.run(folder, launcher.on(1, fit("--iterations", 1))).err().contains("only one rank"));
    Run apart =
        Child.run(folder, launcher.on(2, Child.java(Main.class, "fit", "--synthetic", "9x2")));
    assertEquals(1, apart.err().lines().filter(line -> line.contains("each runs alone")).count());
    Child.run(folder, launcher.on(2, Child.java(Main.class, "fit", "-", "--mpi")))
        .assertRefused("save it to a file");
  }

  @ParameterizedTest
  @EnumSource
  void aUserSignalToTheLauncherSavesEveryRank(MpiLauncher launcher) throws Exception {
    Object[] saving = {"--checkpoint", "run", "--resume", "--checkpoint-every"};
    try (Child job =
        new Child(folder, launcher.on(2, Child.join(fit(saving), 997, "--tolerance", 1e-12)))) {
      job.awaitWriteOf(folder.resolve("run.rank1"));
      Child.run(folder, List.of("sh", "-c", "kill -USR1 " + job.process().pid()));
      Run stopped = job.finish();
      long iterations = JsonMapper.shared().readTree(stopped.out()).get("iterations").asLong();
      Run resumed =
          Child.run(
              folder, launcher.on(2, Child.join(fit(saving), 997, "--iterations", iterations - 1)));
      resumed.assertRefused("at least the checkpoint's " + iterations);
    }
  }

  @Test
  void deniedNativeAccessIsNamed() throws Exception {
    List<Object> command = new ArrayList<>(fit());
    command.set(
        command.indexOf("--enable-native-access=ALL-UNNAMED"), "--illegal-native-access=deny");
    Child.run(folder, command).assertRefused("--enable-native-access=ALL-UNNAMED");
  }

  @Test
  void aMissingLibraryIsNamed() throws Exception {
    Child.run(
            folder,
            Child.join(List.of("env", "BLOCKTRACK_MPI_LIBRARY=libnone.so"), fit().toArray()))
        .assertRefused("Install Open MPI or MPICH");
  }
}
