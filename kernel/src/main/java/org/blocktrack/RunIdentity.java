package org.blocktrack;

import java.lang.foreign.MemorySegment;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.gradient.LinearOracle;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.method.Proximal;
import org.blocktrack.internal.store.CheckpointFile;
import org.blocktrack.internal.store.Checksums;

/** The settings that make a run what it is. Ranks must agree on them, and so must a checkpoint. */
final class RunIdentity {
  private final Map<String, String> settings;
  private final Source.Problem problem;
  private final Schedule schedule;
  private boolean complete;

  RunIdentity(SolverBuilder builder, Plan plan, Source.Problem problem, Schedule schedule) {
    this.problem = problem;
    this.schedule = schedule;
    settings = asked(builder);
    settings.put("blocks", describe(plan.blocks()));
    settings.put(
        "batch", plan.batch() == LinearOracle.ALL ? "all" : Integer.toString(plan.batch()));
    settings.put("engine", name(plan.engine()));
  }

  private static Map<String, String> asked(SolverBuilder builder) {
    Proximal proximal = builder.objective.proximal();
    Map<String, String> asked = new TreeMap<>();
    asked.put("method", builder.method.id());
    asked.put("precision", name(builder.precision));
    asked.put("features", Integer.toString(builder.objective.source().features()));
    asked.put("agents", Integer.toString(builder.network.agents()));
    asked.put("ranks", Integer.toString(builder.exchange.size()));
    asked.put("seed", Long.toString(builder.seed));
    asked.put("step", builder.steps == null ? "default" : builder.steps.identity());
    asked.put("damping", Objects.toString(builder.damping, "default"));
    asked.put("mixing rounds", Integer.toString(builder.mixingRounds));
    asked.put("l1", Double.toString(proximal.l1()));
    asked.put("box", proximal.lower() + "," + proximal.upper());
    asked.put("byte order", ByteOrder.nativeOrder().toString());
    asked.put(
        "network",
        Checksums.text(builder.network.rounds().stream().flatMap(RunIdentity::arrays).toList()));
    return asked;
  }

  private static Stream<MemorySegment> arrays(Links links) {
    return Stream.of(
        MemorySegment.ofArray(links.start()), MemorySegment.ofArray(links.source()),
        MemorySegment.ofArray(links.pull()), MemorySegment.ofArray(links.push()));
  }

  private static String describe(Blocks blocks) {
    return blocks.count() + " with " + Checksums.text(List.of(blocks.boundaries()));
  }

  private static String name(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }

  /** Ranks with different settings would wait for each other for ever. Collective. */
  static void requireAgreement(SolverBuilder builder) {
    if (builder.exchange.size() == 1) {
      return;
    }
    Map<String, String> mine = asked(builder);
    mine.put("blocks", builder.blocks == null ? "default" : describe(builder.blocks));
    mine.put("batch", Objects.toString(builder.batch, "default"));
    mine.put("resume", Boolean.toString(builder.checkpoint != null));
    mine.put("the objective", builder.objective.source().kind());
    mine.put("engine", name(builder.engine));
    mine.forEach(
        (key, value) -> {
          String first =
              new String(
                  builder.exchange.allGather(value.getBytes(StandardCharsets.UTF_8)).getFirst(),
                  StandardCharsets.UTF_8);
          Require.that(
              first.equals(value),
              "The ranks disagree: "
                  + key
                  + " is "
                  + value
                  + " here and "
                  + first
                  + " on rank 0. Give all the same settings.");
        });
  }

  /** The engine to resume on: the one asked for, or if that is left open, the one that was used. */
  static Engine engine(SolverBuilder builder, CheckpointFile saved) {
    saved.require(asked(builder));
    return builder.engine == Engine.AUTO
        ? Engine.valueOf(saved.setting("engine").toUpperCase(Locale.ROOT))
        : builder.engine;
  }

  /** The data's checksum takes a pass over it, so it waits until a checkpoint needs it. */
  Map<String, String> settings() {
    if (!complete) {
      settings.putAll(problem.identity());
      settings.putAll(schedule.record());
      complete = true;
    }
    return settings;
  }

  void requireSameRun(CheckpointFile saved) {
    saved.require(settings());
  }
}
