package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.json.JsonMapper;

/** No run ends worse than it was without saying so. */
class SetbackTest {
  private static final String WORSE = "ended worse than it had been";

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void autoEndsAtItsBestOrSaysSoAndFails() throws IOException {
    sweep(50);
  }

  @Test
  @Tag("slow")
  void soItDoesOnManyMoreProblems() throws IOException {
    sweep(600);
  }

  /** Huber's loss with labels up to 1e6 δ, boxes without 0, large offsets, and μ down to 1e-8. */
  private void sweep(int problems) throws IOException {
    int farAbove = 0;
    for (int seed = 0; seed < problems; seed++) {
      var random = new SplittableRandom(seed);
      boolean huber = seed % 2 == 0;
      List<Object> command = new ArrayList<>(List.of("fit", table(huber, random), "--json"));
      Collections.addAll(command, "--method", "auto", "--loss", huber ? "huber" : "logistic");
      Collections.addAll(command, "--mu", Math.pow(10, -random.nextInt(1, 9)), "--threads", 1);
      Collections.addAll(
          command, "--agents", random.nextInt(1, 6), "--trace", folder.resolve("trace"));
      Collections.addAll(command, "--iterations", random.nextInt(500, 2500));
      command.add(random.nextInt(4) == 0 ? "--intercept" : "--free-intercept");
      command.add(random.nextInt(3) == 0 ? "--box=0.1,inf" : "--seed=1");
      command.add(random.nextBoolean() ? "--tolerance=1e-3" : "--precision=double");
      Run run = Run.of(command.toArray());
      String context = seed + ": " + command + run.err();
      assertTrue(run.status() <= 1, context);
      double last = JsonMapper.shared().readTree(run.out()).get("objective").asDouble();
      double best = leastObjective(folder.resolve("trace"));
      if (last > best + 1e-3) {
        assertEquals(1, run.status(), context);
        assertTrue(run.err().contains(WORSE), context);
      }
      farAbove += last > 2 * best + 1e-3 ? 1 : 0;
    }
    // A run may end in a leap that its next review would have undone, but that must be rare.
    assertTrue(farAbove <= problems / 50, farAbove + " runs ended at over twice their best");
  }

  private Path table(boolean numbers, SplittableRandom random) throws IOException {
    double unit = Math.pow(10, random.nextInt(7));
    double offset = random.nextBoolean() ? 0 : Math.pow(10, random.nextDouble(1, 4));
    List<String> lines = new ArrayList<>();
    for (int row = 0, rows = random.nextInt(30, 90); row < rows; row++) {
      double a = random.nextGaussian();
      double b = random.nextGaussian();
      double margin = a - b + random.nextGaussian();
      double label = numbers ? unit * (margin + 2) : row < 2 ? row : margin > 0 ? 1 : 0;
      lines.add((offset + 5 * a) + "," + b + "," + random.nextDouble() + "," + label);
    }
    return Files.write(folder.resolve("rows.csv"), lines);
  }

  private static double leastObjective(Path trace) throws IOException {
    List<String> lines = Files.readAllLines(trace);
    int column = List.of(lines.getFirst().split(",")).indexOf("objective");
    return lines.stream()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",", -1)[column]))
        .min()
        .orElseThrow();
  }

  @Test
  void aMethodWithGivenStepsIsOnlyWarnedOf() throws IOException {
    Path data = Files.writeString(folder.resolve("rows"), "1,1\n1,1.2\n");
    List<Object> fit =
        new ArrayList<>(List.of("fit", data, "--loss", "huber", "--mu", 1e-6, "--agents", 1));
    Collections.addAll(
        fit, "--method", "dsgt", "--iterations", 5, "--trace", folder.resolve("trace"));
    assertFalse(Run.of(fit.toArray()).err().contains(WORSE));
    fit.add("--step=50");
    Run run = Run.of(fit.toArray());
    assertEquals(0, run.status(), run.err());
    assertTrue(run.err().contains(WORSE), run.err());
  }
}
