package org.blocktrack.internal.solver;

import java.lang.foreign.MemorySegment;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.engine.Blocks;
import org.blocktrack.internal.graph.Chebyshev;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Outages;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.objective.HostTerm;
import org.blocktrack.internal.objective.Proximal;
import org.blocktrack.internal.objective.SmoothObjective;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.StepSchedule;
import org.blocktrack.internal.store.Checksums;
import org.jspecify.annotations.Nullable;

/**
 * Puts a record into words, component by component, so that a new setting is compared unless it is
 * excused. What is not set is empty, as it is in a checkpoint from before the setting was added.
 */
final class Wording {
  private Wording() {}

  static Map<String, String> of(Record value, Set<String> excused) {
    Map<String, String> words = new LinkedHashMap<>();
    for (RecordComponent part : value.getClass().getRecordComponents()) {
      if (excused.contains(part.getName())) {
        continue;
      }
      String name = part.getName().replaceAll("[A-Z]", " $0").toLowerCase(Locale.ROOT);
      Object content = valueOf(part, value);
      String text = describe(content);
      if (text != null) {
        words.put(name, text);
      } else if (content instanceof Record parts) {
        of(parts, excused).forEach((inner, said) -> words.put(name + " " + inner, said));
      } else {
        throw new IllegalStateException("Wording does not know how to describe " + name + ".");
      }
    }
    return words;
  }

  /** Null for a value that is described part by part. */
  private static @Nullable String describe(@Nullable Object value) {
    return switch (value) {
      case null -> "";
      case Number _, Compressor _, Chebyshev.Wish _ -> value.toString();
      case Boolean _, Enum<?> _ -> value.toString().toLowerCase(Locale.ROOT);
      case Path _, HostTerm _ -> "set";
      case Outages outages -> outages.identity();
      case SmoothObjective objective ->
          objective.kind() + ", of " + objective.features() + " weights";
      case Definition method -> method.id();
      case StepSchedule steps -> steps.identity();
      case Blocks blocks -> of(blocks);
      case Topology network -> network.agents() + " agents with " + of(network);
      case Object[] _, boolean[] _ -> checksum(Arrays.deepToString(new Object[] {value}));
      case Proximal.Ends ends -> of(ends);
      default -> null;
    };
  }

  static String of(Proximal.@Nullable Ends ends) {
    return ends == null
        ? ""
        : Checksums.text(
            List.of(MemorySegment.ofArray(ends.lower()), MemorySegment.ofArray(ends.upper())));
  }

  static String of(Blocks blocks) {
    return blocks.count() + " with " + Checksums.text(List.of(blocks.boundaries()));
  }

  static String of(Topology network) {
    return Checksums.text(network.rounds().stream().flatMap(Wording::arrays).toList());
  }

  private static Stream<MemorySegment> arrays(Links links) {
    return Stream.of(
        MemorySegment.ofArray(links.start()),
        MemorySegment.ofArray(links.source()),
        MemorySegment.ofArray(links.pull()),
        MemorySegment.ofArray(links.push()));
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
