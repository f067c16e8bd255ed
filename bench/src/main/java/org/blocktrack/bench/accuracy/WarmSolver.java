package org.blocktrack.bench.accuracy;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.MemorySegment;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.internal.memory.Rows;

/**
 * Another tool's solver, in a process that keeps the rows in memory. It finds them as compressed
 * sparse rows in a folder. For each line that it is sent, with a variant and a tolerance, it writes
 * its weights there and answers with a line.
 */
public final class WarmSolver {
  private static final int LOOSEST = 0;
  private static final int TIGHTEST = 14;

  private final Path folder;
  private final Process process;
  private final BufferedReader answers;

  private WarmSolver(Rows rows, Function<Path, List<String>> command, int threads)
      throws IOException {
    folder = Files.createTempDirectory("blocktrack-peer");
    write(
        "starts",
        MemorySegment.ofArray(
            IntStream.rangeClosed(0, rows.count()).map(row -> (int) rows.start(row)).toArray()));
    write("columns", rows.columns());
    write(
        "values",
        MemorySegment.ofArray(
            LongStream.range(0, rows.entries()).mapToDouble(rows::value).toArray()));
    write("labels", rows.labels().values());
    var builder =
        new ProcessBuilder(command.apply(folder)).redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("OMP_NUM_THREADS", Integer.toString(threads));
    // A second pool of threads would spin against the first.
    builder.environment().put("OPENBLAS_NUM_THREADS", "1");
    process = builder.start();
    answers = process.inputReader(UTF_8);
  }

  /** The fastest of the variants, each at the loosest power of ten that meets the gap. */
  public static TimedStep best(
      SolvedProblem solved,
      double gap,
      Function<Path, List<String>> command,
      int threads,
      List<String> variants) {
    WarmSolver peer;
    try {
      peer = new WarmSolver(Internals.rows(solved.samples()), command, threads);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    try {
      List<String> choices = new ArrayList<>();
      variants.forEach(variant -> peer.loosest(variant, solved, gap).ifPresent(choices::add));
      if (choices.isEmpty()) {
        return TimedStep.untimed("no tolerance met the gap").withRelease(peer::close);
      }
      String best = Calibration.fastest(choices, peer::fit);
      return TimedStep.of(() -> peer.fit(best))
          .withRelease(peer::close)
          .withNote("%s, gap %.1e", best, solved.gap(peer.weights(best)));
    } catch (RuntimeException e) {
      peer.close();
      throw e;
    }
  }

  private Optional<String> loosest(String variant, SolvedProblem solved, double gap) {
    return IntStream.rangeClosed(LOOSEST, TIGHTEST)
        .mapToObj(digits -> variant + " 1e-" + digits)
        .filter(line -> solved.gap(weights(line)) <= gap)
        .findFirst();
  }

  private void write(String name, MemorySegment numbers) throws IOException {
    Files.write(folder.resolve(name), numbers.toArray(JAVA_BYTE));
  }

  private void fit(String line) {
    try {
      process.getOutputStream().write((line + "\n").getBytes(UTF_8));
      process.getOutputStream().flush();
      if (answers.readLine() == null) {
        throw new IOException("The peer ended early.");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private double[] weights(String line) {
    fit(line);
    try {
      return MemorySegment.ofArray(Files.readAllBytes(folder.resolve("weights")))
          .toArray(JAVA_DOUBLE.withByteAlignment(1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void close() {
    process.destroy();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Files.delete(file);
      }
      Files.delete(folder);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
