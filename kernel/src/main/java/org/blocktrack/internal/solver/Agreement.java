package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.exchange.Exchange;
import org.blocktrack.internal.graph.Outages;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.store.Checksums;
import org.jspecify.annotations.Nullable;

/**
 * Refuses ranks whose settings differ, since they would wait for ever or settle on a wrong point.
 * It walks the components of {@link Settings}, so a new one is compared unless it is excused here.
 */
final class Agreement {
  /** A scripted batch names a rank's own rows. */
  private static final Set<String> EACH_RANKS_OWN =
      Set.of("threads", "exchange", "start", "batches");

  private final Settings settings;
  private final List<String> statements = new ArrayList<>();

  private Agreement(Settings settings) {
    this.settings = settings;
    add("", settings);
  }

  /** Collective. Every rank throws, if any does. */
  static void require(Settings settings) {
    Exchange exchange = settings.exchange();
    if (exchange.size() == 1) {
      return;
    }
    List<String> all = exchange.allGather(String.join("\n", new Agreement(settings).statements));
    List<String> first = all.getFirst().lines().toList();
    for (int rank = 1; rank < all.size(); rank++) {
      List<String> other = all.get(rank).lines().toList();
      for (int index = 0; index < Math.min(first.size(), other.size()); index++) {
        Require.that(
            first.get(index).equals(other.get(index)),
            "The ranks disagree: %s on rank %d, and %s on rank 0. Give all the same settings."
                .formatted(other.get(index), rank, first.get(index)));
      }
    }
  }

  private void add(String name, @Nullable Object value) {
    String text = describe(name, value);
    if (text != null) {
      statements.add(name + " is " + text);
    } else if (value instanceof Record parts) {
      for (RecordComponent part : parts.getClass().getRecordComponents()) {
        if (!EACH_RANKS_OWN.contains(part.getName())) {
          String words = part.getName().replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT);
          add((name + " " + words).strip(), valueOf(part, parts));
        }
      }
    } else {
      throw new IllegalStateException("Agreement does not know how to compare " + name + ".");
    }
  }

  /** Null for a value that is compared part by part. */
  private @Nullable String describe(String name, @Nullable Object value) {
    return switch (value) {
      case null -> "not set";
      case Number _, Boolean _, Enum<?> _ -> value.toString().toLowerCase(Locale.ROOT);
      case Path _, Outages.Schedule _ -> "set";
      case SmoothObjective objective ->
          objective.kind() + ", of " + objective.features() + " weights";
      case Definition method -> method.id();
      case StepSchedule steps -> steps.identity();
      case Blocks blocks -> RunIdentity.describe(blocks);
      case Topology network -> network.agents() + " agents with " + RunIdentity.describe(network);
      case Object[] _, boolean[] _ -> checksum(Arrays.deepToString(new Object[] {value}));
      default ->
          name.equals("chebyshev") && settings.chebyshev() != null
              ? settings.chebyshev().apply(settings.network().spectrum()).toString()
              : null;
    };
  }

  private static String checksum(String text) {
    return Checksums.text(List.of(MemorySegment.ofArray(text.chars().toArray())));
  }

  private static @Nullable Object valueOf(RecordComponent part, Record owner) {
    try {
      return part.getAccessor().invoke(owner);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
