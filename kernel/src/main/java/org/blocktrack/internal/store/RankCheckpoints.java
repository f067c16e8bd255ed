package org.blocktrack.internal.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.memory.Archive;

/**
 * A checkpoint across ranks. Each writes PATH.rankR.next, and renames it to PATH.rankR only once
 * all have written. So if any rank has the newer one in place, every rank has it under one name or
 * the other. A single process just uses PATH.
 */
public record RankCheckpoints(Path path, Exchange exchange) {
  private static final String GENERATION = "generation";

  /** Collective. */
  public void write(long iteration, Map<String, String> settings, Consumer<Archive> state)
      throws IOException {
    Map<String, String> stamped = new LinkedHashMap<>(settings);
    stamped.put("iteration", Long.toString(iteration));
    if (exchange.size() == 1) {
      CheckpointFile.write(path, path, stamped, state);
      return;
    }
    stamped.put(
        GENERATION,
        exchange.allGather(Long.toHexString(new SplittableRandom().nextLong())).getFirst());
    CheckpointFile.write(next(), current(), stamped, state);
    barrier();
    FileReplacement.move(next(), current());
    barrier();
  }

  /** Opens this rank's part of the newest checkpoint that all ranks wrote. Collective. */
  public CheckpointFile open() throws IOException {
    if (!exchange.any(Files.exists(current()))) {
      throw new IllegalArgumentException(
          "There is no checkpoint at "
              + current()
              + ". Check the path, and resume with as many ranks as wrote it.");
    }
    if (exchange.size() == 1) {
      return CheckpointFile.open(path);
    }
    String inPlace = generation(current());
    String waiting = generation(next());
    List<String> placed = exchange.allGather(inPlace);
    // A write that some rank completed is finished now, before a new one can overwrite it.
    boolean renamed = !waiting.isEmpty() && placed.contains(waiting);
    if (Set.copyOf(exchange.allGather(renamed ? waiting : inPlace)).size() > 1) {
      throw new IllegalArgumentException(
          "The files "
              + path
              + ".rank* are not from one checkpoint of "
              + exchange.size()
              + " ranks. Resume with as many ranks as wrote them. The files were left untouched.");
    }
    if (renamed) {
      FileReplacement.move(next(), current());
    }
    return CheckpointFile.open(current());
  }

  private void barrier() {
    exchange.allGather(new byte[0]);
  }

  private static String generation(Path file) throws IOException {
    return Files.exists(file) ? CheckpointFile.open(file).setting(GENERATION) : "";
  }

  private Path current() {
    return exchange.size() == 1
        ? path
        : path.resolveSibling(path.getFileName() + ".rank" + exchange.rank());
  }

  private Path next() {
    return path.resolveSibling(current().getFileName() + ".next");
  }
}
