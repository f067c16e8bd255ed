package org.blocktrack.internal.solver;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.Exchange;

/**
 * Refuses ranks whose requests differ, since they would wait for ever or settle on a wrong point.
 */
final class Agreement {
  /** A scripted batch names a rank's own rows. */
  private static final Set<String> EACH_RANKS_OWN =
      Set.of("threads", "exchange", "start", "batches");

  private Agreement() {}

  /** Collective. Every rank throws, if any does. */
  static void require(Request request) {
    Exchange exchange = request.exchange();
    if (exchange.size() == 1) {
      return;
    }
    String own =
        Wording.of(request, EACH_RANKS_OWN).entrySet().stream()
            .map(Agreement::statement)
            .collect(Collectors.joining("\n"));
    List<String> all = exchange.allGather(own);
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

  private static String statement(Map.Entry<String, String> words) {
    return words.getKey().replace("settings ", "")
        + " is "
        + (words.getValue().isEmpty() ? "not set" : words.getValue());
  }
}
