package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.rule.Messaging;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.Checksums;

/** The settings that make a run what it is, in the words of a checkpoint, which must share them. */
final class RunIdentity {
  private final Map<String, String> entries;
  private final Problem problem;
  private final StepChoice steps;
  private final boolean eachRowOnce;
  private boolean complete;

  RunIdentity(
      Settings settings,
      ResolvedSettings resolved,
      Problem problem,
      StepChoice steps,
      boolean eachRowOnce) {
    this.eachRowOnce = eachRowOnce;
    this.problem = problem;
    this.steps = steps;
    entries = asked(settings);
    int batch = resolved.sampling().batch();
    entries.put("blocks", describe(resolved.blocks()));
    entries.put("batch", batch == Sampling.ALL ? "all" : Integer.toString(batch));
    entries.put("engine", engine(resolved.deferred()));
    entries.put(ResolvedSettings.SCALING, resolved.sampling().scaling().toString());
    if (!resolved.chebyshev().isPlain()) {
      entries.put(ResolvedSettings.POLYNOMIAL, resolved.chebyshev().toString());
    }
    if (settings.evenBlocks()) {
      Blocks blocks = resolved.blocks();
      entries.put(
          ResolvedSettings.BLOCK_SIZES,
          IntStream.range(0, blocks.count())
              .mapToObj(block -> Integer.toString(blocks.length(block)))
              .collect(Collectors.joining(",")));
    }
    if (resolved.sampling().adaptive() && settings.batch() == null) {
      entries.put("batch", "planned");
    }
  }

  private static Map<String, String> asked(Settings settings) {
    Proximal proximal = settings.proximal();
    Map<String, String> asked = new TreeMap<>();
    asked.put("method", settings.method().id());
    asked.put("precision", settings.precision().name().toLowerCase(Locale.ROOT));
    asked.put("features", Integer.toString(settings.features()));
    asked.put("agents", Integer.toString(settings.agents()));
    asked.put("ranks", Integer.toString(settings.exchange().size()));
    asked.put("seed", Long.toString(settings.seed()));
    asked.put("step", settings.steps() == null ? "default" : settings.steps().identity());
    asked.put("damping", Objects.toString(settings.damping(), "default"));
    asked.put("mixing rounds", Integer.toString(settings.mixingRounds()));
    asked.put(
        "chebyshev",
        settings.chebyshev() == null
            ? ""
            : Integer.toString(settings.chebyshev().apply(settings.network().spectrum()).rounds()));
    asked.put(
        "even blocks",
        !settings.evenBlocks()
            ? ""
            : settings.blocks() == null ? "default" : Integer.toString(settings.blocks().count()));
    Messaging messaging = settings.messaging();
    asked.put("link failures", messaging.failures().identity());
    asked.put("message loss", messaging.losses().identity());
    asked.put("compression", Objects.toString(messaging.compressor(), ""));
    asked.put(
        "consensus step",
        messaging.consensusStep() > 0 ? Double.toString(messaging.consensusStep()) : "");
    asked.put(
        "local steps", messaging.localSteps() > 0 ? Double.toString(messaging.localSteps()) : "");
    asked.put("l1", Double.toString(proximal.l1()));
    asked.put("box", proximal.lower() + "," + proximal.upper());
    asked.put("byte order", ByteOrder.nativeOrder().toString());
    asked.put("network", describe(settings.network()));
    return asked;
  }

  private static Stream<MemorySegment> arrays(Links links) {
    return Stream.of(
        MemorySegment.ofArray(links.start()),
        MemorySegment.ofArray(links.source()),
        MemorySegment.ofArray(links.pull()),
        MemorySegment.ofArray(links.push()));
  }

  static String describe(Blocks blocks) {
    return blocks.count() + " with " + Checksums.text(List.of(blocks.boundaries()));
  }

  static String describe(Topology network) {
    return Checksums.text(network.rounds().stream().flatMap(RunIdentity::arrays).toList());
  }

  static int blockCount(CheckpointFile saved) {
    return Integer.parseInt(saved.setting("blocks").split(" ", 2)[0]);
  }

  private static String engine(boolean deferred) {
    return deferred ? "deferred" : "eager";
  }

  /** Refuses another run's checkpoint, before any choice is taken from it. */
  static void requireAsked(Settings settings, CheckpointFile saved) {
    saved.require(asked(settings));
  }

  /** The engine to resume on: the one asked for, or if that is left open, the one that was used. */
  static boolean resumesDeferred(Settings settings, CheckpointFile saved) {
    return Objects.requireNonNullElse(
        settings.deferred(), saved.setting("engine").equals(engine(true)));
  }

  /** The data's checksum takes a pass over it, so it waits until a checkpoint needs it. */
  Map<String, String> entries() {
    if (!complete) {
      entries.putAll(problem.identity());
      entries.putAll(steps.record());
      boolean weighted = !entries.getOrDefault(CheckpointFile.ROW_WEIGHTS, "").isEmpty();
      entries.put(CheckpointFile.WEIGHTS_AS_ROWS, weighted && !eachRowOnce ? "yes" : "");
      complete = true;
    }
    return entries;
  }
}
