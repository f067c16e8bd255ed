package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Method;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

@Timeout(300)
class SitesTest {
  private static final String COLUMNS = "--label-column y --one-hot all --drop place";
  private static final String NEWTON = COLUMNS + " --free-intercept --mu 0 --method auto";

  @TempDir Path folder;

  /**
   * Three files of 80, 100 and 120 rows. The second has its columns in another order, and only the
   * last has the kind c.
   */
  private List<Path> files() throws IOException {
    var random = new Random(5);
    List<Path> files = new ArrayList<>();
    var whole = new StringBuilder("a,b,kind,y,place\n");
    for (int site = 0; site < 3; site++) {
      String form = site == 1 ? "%5$s,%4$s,%3$s,%2$s,%1$s\n" : "%s,%s,%s,%s,%s\n";
      var text =
          new StringBuilder(String.format(Locale.ROOT, form, "a", "b", "kind", "y", "place"));
      for (int row = 0; row < 80 + 20 * site; row++) {
        double a = random.nextGaussian() + site;
        Object[] cells = {
          a,
          random.nextGaussian(),
          (char) ('a' + row % (site == 2 ? 3 : 2)),
          a + 2 * random.nextGaussian() > 1 ? "yes" : "no",
          "p" + site
        };
        text.append(String.format(Locale.ROOT, form, cells));
        whole.append(
            Stream.of(cells).map(String::valueOf).collect(Collectors.joining(",", "", "\n")));
      }
      files.add(Files.writeString(folder.resolve("data" + site), text));
    }
    Files.writeString(folder.resolve("whole"), whole);
    return files;
  }

  private JsonNode fit(List<Path> files, String options) {
    return new Tables(folder)
        .run(
            "fit "
                + files.stream().map(Path::toString).collect(Collectors.joining(" "))
                + " "
                + options
                + " --json --model @model")
        .json();
  }

  private void assertAllHave(String kind, LocalStudy study, int sites) throws IOException {
    for (int site = 0; site < sites; site++) {
      assertEquals(
          Files.readString(folder.resolve(kind)), Files.readString(study.file(kind, site)));
    }
  }

  /** Only Newton's method adds up in the same order in one process and in several. */
  private void assertAsFit(List<Path> files, String options) throws IOException {
    JsonNode alone = fit(files, options);
    try (var study = new LocalStudy(folder, files, options)) {
      for (Run run : study.run("--json --model @model")) {
        assertEquals(alone.get("iterations"), run.json().get("iterations"));
        assertEquals(
            alone.get("objective").asDouble(), run.json().get("objective").asDouble(), 1e-14);
      }
      if (!alone.get("method").asString().equals("newton")) {
        Files.writeString(folder.resolve("model"), Files.readString(study.file("model", 0)));
      }
      assertAllHave("model", study, files.size());
    }
  }

  @Test
  void filesAndAColumnsValuesAreAgents() throws IOException {
    JsonNode byFile = fit(files(), NEWTON);
    assertEquals(List.of("80", "100", "120"), byFile.get("agentRows").findValuesAsString("rows"));
    JsonNode byColumn =
        fit(
            List.of(folder.resolve("whole")),
            NEWTON.replace("--drop place", "--split column:place"));
    assertEquals(List.of("p0", "p1", "p2"), byColumn.get("agentRows").findValuesAsString("name"));
    assertEquals(byFile.get("objective"), byColumn.get("objective"));
    assertEquals(
        fit(List.of(folder.resolve("whole")), NEWTON).get("objective").asDouble(),
        byFile.get("objective").asDouble(),
        1e-14);
  }

  @ParameterizedTest
  @CsvSource({
    "--agents 4, the data make 3 agents",
    "--split shuffled, each of several files is one agent",
    "@other, has 'b' as a feature"
  })
  void filesThatCannotBeAgentsAreRefused(String more, String words) throws IOException {
    files();
    new Tables(folder)
        .with("other", "a,B2,kind,y,place / 1,2,a,no,p")
        .run("fit @data0 @data1 @data2 " + NEWTON + " " + more)
        .assertRefused(words);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {NEWTON + " --standardize", COLUMNS + " --iterations 50 --batch 4 --blocks 2"})
  void sitesGiveTheResultOfFit(String options) throws IOException {
    assertAsFit(files(), options);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"GSGT", "G_PUSH_PULL"})
  @Tag("slow")
  void withEveryMethodOfRanks(Method method) throws IOException {
    assertAsFit(
        files(),
        COLUMNS
            + " --iterations 20 --method "
            + method.name().toLowerCase(Locale.ROOT).replace('_', '-'));
  }

  @ParameterizedTest
  @CsvSource({"logistic, --drop years", "poisson, --exposure-column years"})
  void fourHospitalsGetTheTablesOfR(String loss, String option) throws IOException {
    List<Path> files =
        IntStream.range(0, 4)
            .mapToObj(site -> SharedFiles.path("data/sites/site-" + site + ".csv"))
            .toList();
    String options =
        "--label-column death --drop pid --one-hot all --na-values NA --skip-bad-rows --mu 0"
            + " --free-intercept --method auto --loss "
            + loss
            + " "
            + option;
    fit(files, options + " --coefficients @terms");
    try (var study = new LocalStudy(folder, files, options)) {
      study.run("--json --model @model --coefficients @terms --audit @audit").forEach(Run::json);
      assertAllHave("model", study, 4);
      assertAllHave("terms", study, 4);
      assertTrue(Files.readString(study.file("audit", 3)).contains(",fit,s0,"));
    }
    var expected = CoefficientsTest.read(SharedFiles.path("data/sites/expected-" + loss + ".csv"));
    var found = CoefficientsTest.read(folder.resolve("terms"));
    for (int row = 0; row < expected.size(); row++) {
      for (String column : List.of("estimate", "std.error")) {
        assertEquals(
            1,
            Double.parseDouble(found.get(row).get(column))
                / Double.parseDouble(expected.get(row).get(column)),
            5e-7);
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "--min-rows 81, too few rows",
    "--min-rows-per-weight 15, more weights than its rows can hide",
    "--json, some value of"
  })
  void aSiteThatWouldRevealRowsRefusesAndAllLearnWhy(String terms, String reason)
      throws IOException {
    List<Path> files = files();
    if (terms.equals("--json")) {
      Files.writeString(
          files.getFirst(), Files.readString(files.getFirst()) + "1,1,rarity,no,p0\n");
    }
    try (var study = new LocalStudy(folder, files, NEWTON)) {
      List<Run> runs = study.run(terms);
      runs.getFirst().assertRefused("--min-");
      for (Run other : runs.subList(1, 3)) {
        other.assertRefused("s0 does not take part");
        other.assertRefused(reason);
        assertFalse(other.err().contains("rarity"), other.err());
      }
    }
  }

  @Test
  void sitesThatDisagreeAllLearnWhy() throws IOException {
    List<Path> files = files();
    try (var study = new LocalStudy(folder, files, NEWTON)) {
      study.give(2, NEWTON + " --standardize");
      study.run("--json").forEach(run -> run.assertRefused("different studies"));
      study.give(2, NEWTON);
      Files.writeString(files.get(2), Files.readString(files.get(2)).replaceFirst("a,b", "a,c"));
      study
          .run("--json")
          .forEach(run -> run.assertRefused("s0 has 'b' as a feature, and s2 has not"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--model stolen",
        "--test stolen",
        "--graph stolen",
        "--start=stolen",
        "@stolen",
        "stolen",
        "--mpi"
      })
  void aStudyNamesNoFile(String words) throws IOException {
    try (var study = new LocalStudy(folder, files(), NEWTON + " " + words)) {
      Run.of(study.command(0, "--wait 1")).assertRefused("study");
    }
  }

  @Test
  void aFullDiskAtOneSiteCostsNoSiteItsResult() throws IOException {
    try (var study = new LocalStudy(folder, files(), NEWTON)) {
      Files.createSymbolicLink(study.file("model", 0), Path.of("/dev/full"));
      List<Run> runs = study.run("--json --model @model");
      assertEquals(List.of(2, 0, 0), runs.stream().map(Run::status).toList());
      assertTrue(runs.getFirst().err().contains("could not be written"), runs.getFirst().err());
      runs.forEach(run -> assertTrue(run.out().contains("converged"), run.out()));
    }
  }

  @Test
  void aFlagThatIsSetToFalseIsOff() throws IOException {
    List<Path> files = files();
    fit(files, NEWTON + " --coefficients @terms");
    try (var study = new LocalStudy(folder, files, NEWTON)) {
      study.run("--json --coefficients @terms --robust=false").forEach(Run::json);
      assertAllHave("terms", study, 3);
    }
  }

  @ParameterizedTest
  @CsvSource({"--delimiter semicolom, is not known", "--audit @whole, is no audit"})
  void anOperatorsMistakeIsFoundBeforeTheOthersAreAsked(String options, String words)
      throws IOException {
    try (var study = new LocalStudy(folder, files(), NEWTON)) {
      Files.copy(folder.resolve("whole"), study.file("whole", 0));
      Run.of(study.command(0, options + " --wait 1")).assertRefused(words);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("blocktrack.disturbances", 6));
  }

  /**
   * One site is a process, so that it can be killed. The moment is a random share of the bytes of
   * an undisturbed run.
   */
  @ParameterizedTest
  @MethodSource("seeds")
  @Tag("slow")
  void aKilledSiteOrACutLinkChangesNothing(int seed) throws Exception {
    var random = new SplittableRandom(seed);
    List<Path> files = files();
    String options = seed % 2 == 0 ? NEWTON : COLUMNS + " --iterations 300 --batch 4 --blocks 2";
    String own =
        "--model @model --wait 100"
            + (seed % 4 == 3 ? " --checkpoint @state --checkpoint-every 40" : "");
    try (var study = new LocalStudy(folder, files, options);
        var threads = Executors.newCachedThreadPool()) {
      study.run("--json --model @undisturbed").forEach(Run::json);
      Files.copy(study.file("undisturbed", 0), folder.resolve("model"));
      long moment = (long) (study.bytes.getAndSet(0) * random.nextDouble(0.9));
      int victim = random.nextInt(3);
      var others =
          IntStream.range(0, 3)
              .filter(site -> site != victim)
              .mapToObj(site -> threads.submit(() -> Run.of(study.command(site, own + " --json"))))
              .toList();
      List<Object> command = Child.java(Main.class, study.command(victim, own + " --json"));
      try (var first = new Child(folder, command)) {
        while (study.bytes.get() < moment && first.process().isAlive()) {
          Thread.sleep(0, 100_000);
        }
        if (seed % 3 == 2) {
          study.relays.get(random.nextInt(2)).cut();
          first.finish().json();
        } else {
          first.process().destroyForcibly().waitFor();
          Child.run(folder, command).json();
        }
      }
      for (var other : others) {
        other.get().json();
      }
      assertAllHave("model", study, 3);
    }
  }

  @Test
  void aSitesFlagsOverrideTheStudys() throws IOException {
    List<Path> files = files();
    try (var study = new LocalStudy(folder, files, NEWTON)) {
      study.give(0, NEWTON + " --robust=true --skip-bad-rows --tune foo");
      Run.of(study.command(0, "--wait 1")).assertRefused("--tune");
      Files.writeString(files.get(1), "p1,no\n", StandardOpenOption.APPEND);
      IntStream.range(0, 3)
          .forEach(site -> study.give(site, NEWTON + " --robust=true --skip-bad-rows"));
      assertEquals(300, study.run("--json").get(1).json().get("rows").asInt());
      study.run("--skip-bad-rows=false").get(1).assertRefused("add --skip-bad-rows");
    }
  }
}
