package org.blocktrack.internal.solver;

import java.nio.ByteOrder;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.Sampling;
import org.blocktrack.internal.objective.Problem;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.EarlierChoices;

/** The settings that make a run what it is, in the words of a checkpoint, which must share them. */
record RunIdentity(
    Request request,
    ResolvedSettings resolved,
    Problem problem,
    StepChoice steps,
    boolean eachRowOnce) {
  /** Those that do not change the run, or that are recorded as they were resolved. */
  private static final Set<String> EXCUSED =
      Set.of("threads", "script", "deferred", "blocks", "batch");

  /** Those that the solver chose for itself, but for the steps. */
  Map<String, String> choices() {
    Map<String, String> entries = new TreeMap<>();
    int batch = resolved.sampling().batch();
    entries.put("blocks", Wording.of(resolved.blocks()));
    entries.put("batch", batch == Sampling.ALL ? "all" : Integer.toString(batch));
    entries.put("engine", engine(resolved.deferred()));
    entries.put(ResolvedSettings.SCALING, resolved.sampling().scaling().toString());
    if (!resolved.chebyshev().isPlain()) {
      entries.put(ResolvedSettings.POLYNOMIAL, resolved.chebyshev().toString());
    }
    if (request.settings().evenBlocks()) {
      Blocks blocks = resolved.blocks();
      entries.put(
          ResolvedSettings.BLOCK_SIZES,
          IntStream.range(0, blocks.count())
              .mapToObj(block -> Integer.toString(blocks.length(block)))
              .collect(Collectors.joining(",")));
    }
    if (resolved.sampling().adaptive() && request.settings().batch() == null) {
      entries.put("batch", "planned");
    }
    if (problem.isQuadratic() && request.hasRows()) {
      entries.put(CheckpointFile.FORM, "quadratic");
    }
    return entries;
  }

  /** The data's checksum takes a pass over it. */
  Map<String, String> entries() {
    Map<String, String> entries = asked(request);
    entries.putAll(choices());
    entries.putAll(problem.identity());
    entries.putAll(steps.record());
    boolean weighted = !entries.getOrDefault(CheckpointFile.ROW_WEIGHTS, "").isEmpty();
    entries.put(CheckpointFile.WEIGHTS_AS_ROWS, weighted && !eachRowOnce ? "yes" : "");
    return entries;
  }

  private static Map<String, String> asked(Request request) {
    Map<String, String> asked = new TreeMap<>(Wording.of(request.settings(), EXCUSED));
    spellAsReleased(request, asked);
    Proximal proximal = request.proximal();
    asked.put("features", Integer.toString(request.features()));
    asked.put("agents", Integer.toString(request.agents()));
    asked.put("ranks", Integer.toString(request.exchange().size()));
    asked.put("l1", Double.toString(proximal.l1()));
    asked.put("box", proximal.lower() + "," + proximal.upper());
    asked.put(CheckpointFile.BOUNDS, Wording.of(proximal.each()));
    asked.put(CheckpointFile.HOST_TERM, proximal.hosts() == null ? "" : "the host's");
    asked.put("byte order", ByteOrder.nativeOrder().toString());
    asked.put("network", Wording.of(request.network()));
    return asked;
  }

  /** Four settings have a wording of their own in the format. */
  private static void spellAsReleased(Request request, Map<String, String> asked) {
    Settings settings = request.settings();
    asked.put("step", asked.remove("steps"));
    for (String name : List.of("step", "damping")) {
      asked.replace(name, "", "default");
    }
    String blocks =
        settings.blocks() == null ? "default" : Integer.toString(settings.blocks().count());
    asked.put("even blocks", settings.evenBlocks() ? blocks : "");
    if (settings.chebyshev() != null) {
      asked.put(
          "chebyshev",
          Integer.toString(settings.chebyshev().on(request.network().spectrum()).rounds()));
    }
  }

  static int blockCount(EarlierChoices saved) {
    return Integer.parseInt(saved.setting("blocks").split(" ", 2)[0]);
  }

  private static String engine(boolean deferred) {
    return deferred ? "deferred" : "eager";
  }

  /** Refuses another run's checkpoint, before any choice is taken from it. */
  static void requireAsked(Request request, CheckpointFile saved) {
    saved.require(asked(request));
  }

  /** The engine to resume on: the one asked for, or if that is left open, the one that was used. */
  static boolean resumesDeferred(Request request, EarlierChoices saved) {
    return Objects.requireNonNullElse(
        request.settings().deferred(), saved.setting("engine").equals(engine(true)));
  }
}
