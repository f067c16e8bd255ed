package org.blocktrack.model.internal.data;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.blocktrack.Ranks;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.json.JsonMapper;

/** A rank whose text is not that of rank 0. */
public record Difference(int rank, String first, String other) {
  /** The first such rank. All ranks call this together. */
  public static Optional<Difference> among(Ranks ranks, String own) {
    List<String> all = texts(ranks, own);
    return IntStream.range(1, all.size())
        .filter(rank -> !all.get(rank).equals(all.getFirst()))
        .mapToObj(rank -> new Difference(rank, all.getFirst(), all.get(rank)))
        .findFirst();
  }

  /** Every rank's, in their order. */
  public static List<String> texts(Ranks ranks, String own) {
    return ranks.allGather(own.getBytes(StandardCharsets.UTF_8)).stream()
        .map(bytes -> new String(bytes, StandardCharsets.UTF_8))
        .toList();
  }

  /** Every rank's value, which travels as JSON. */
  public static <T> List<T> gather(Ranks ranks, T own, Class<T> type) {
    List<T> all = new ArrayList<>();
    for (byte[] part : ranks.allGather(JsonMapper.shared().writeValueAsBytes(own))) {
      try {
        all.add(JsonMapper.shared().readValue(part, type));
      } catch (JacksonException e) {
        throw new BadInputException(
            "rank " + all.size() + " sent what cannot be read; give all the same release", e);
      }
    }
    return all;
  }

  /** Refuses ranks whose options differ, before they would take different turns. */
  public static void requireNone(Ranks ranks, String options) {
    among(ranks, options)
        .ifPresent(
            found -> {
              throw new BadInputException(
                  "the ranks disagree: one has %s, and another %s; give all the same options"
                      .formatted(
                          MessageText.printable(found.first()),
                          MessageText.printable(found.other())));
            });
  }
}
