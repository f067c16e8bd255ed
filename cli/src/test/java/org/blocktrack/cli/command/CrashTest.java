package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

@Tag("slow")
class CrashTest {
  private static final int KILLS = Integer.getInteger("blocktrack.kills", 3);

  @TempDir Path folder;

  private static List<Object> fit(Object... more) {
    return Child.join(
        List.of("fit", "--synthetic", "300x400", "--precision", "float", "--json"), more);
  }

  private Child saving(int threads) throws IOException {
    return new Child(
        folder,
        Child.java(
            Main.class,
            fit(
                    "--checkpoint",
                    "run",
                    "--checkpoint-every",
                    2,
                    "--resume",
                    "--threads",
                    threads,
                    "--tolerance",
                    1e-12)
                .toArray()));
  }

  /**
   * Ends the broken run and an unbroken one at the same iteration, and compares their whole states.
   */
  private void assertResumesToTheUnbrokenBits(long iterations) throws IOException {
    Run resumed =
        Run.of(
            fit("--iterations", iterations, "--checkpoint", folder.resolve("run"), "--resume")
                .toArray());
    assertEquals("", resumed.err().replaceAll("drbsgt: .*\\R", ""));
    assertEquals(iterations, resumed.json().get("iterations").asLong());
    Run.of(
            fit(
                    "--iterations",
                    iterations,
                    "--checkpoint",
                    folder.resolve("unbroken"),
                    "--threads",
                    1)
                .toArray())
        .json();
    assertArrayEquals(
        Files.readAllBytes(folder.resolve("unbroken")), Files.readAllBytes(folder.resolve("run")));
  }

  @Test
  void killedRunsResumeToTheSameBits() throws Exception {
    Random random = new Random(1);
    for (int kill = 0; kill < KILLS; kill++) {
      try (Child run = saving(1 + random.nextInt(3))) {
        run.awaitWriteOf(folder.resolve("run"));
        Thread.sleep(random.nextInt(60));
        run.process().destroyForcibly();
        assertEquals(137, run.finish().status());
      }
    }
    assertResumesToTheUnbrokenBits(2000 + 200L * KILLS);
  }

  @Test
  void anInterruptSavesAndReports() throws Exception {
    long reached;
    try (Child run = saving(2)) {
      run.awaitWriteOf(folder.resolve("run"));
      // SIGTERM takes the path of Ctrl-C, which a process started in the background ignores.
      run.process().toHandle().destroy();
      Run ended = run.finish();
      assertTrue(ended.out().contains("\"stop\":\"cancelled\""), ended.out() + ended.err());
      reached = JsonMapper.shared().readTree(ended.out()).get("iterations").asLong();
    }
    // This passes a correction of the drift in float.
    assertResumesToTheUnbrokenBits(reached + 1100);
  }
}
