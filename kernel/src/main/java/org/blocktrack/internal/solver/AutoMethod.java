package org.blocktrack.internal.solver;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Definitions;

/** The method that {@code auto} or the host picks, and why. */
public record AutoMethod(Definition method, String reason) {
  public static AutoMethod asked(Definition method) {
    return new AutoMethod(method, "it was asked for");
  }

  /**
   * Of the methods that take these settings, the one that is recommended most. A run that resumes
   * keeps the method that it had.
   */
  public static AutoMethod of(Function<Definition, Request> requestFor) {
    List<Definition> ranked =
        Definitions.matching(_ -> true).stream()
            .sorted(
                Comparator.comparingInt(
                    method ->
                        method
                            .recommendation()
                            .map(Definition.Recommendation::rank)
                            .orElse(Integer.MAX_VALUE)))
            .toList();
    Request any = requestFor.apply(ranked.getFirst());
    String saved = Assembly.savedRun(any).map(file -> file.setting("method")).orElse("");
    List<Definition> resumed = Definitions.matching(method -> method.id().equals(saved));
    if (!resumed.isEmpty()) {
      return new AutoMethod(resumed.getFirst(), "the checkpoint is of that method");
    }
    String passedOver = "";
    List<String> fewest = List.of();
    for (Definition method : ranked) {
      List<String> obstacles = new Refusals(requestFor.apply(method)).obstacles();
      if (obstacles.isEmpty()) {
        String reason =
            method
                .recommendation()
                .map(Definition.Recommendation::reason)
                .orElse("it takes these settings");
        return new AutoMethod(method, reason + (passedOver.isEmpty() ? "" : ", and " + passedOver));
      }
      passedOver = passedOver.isEmpty() ? obstacles.getFirst() : passedOver;
      fewest = fewest.isEmpty() || obstacles.size() < fewest.size() ? obstacles : fewest;
    }
    throw new IllegalArgumentException(
        "No method takes all these settings. Of those that come closest, "
            + String.join(", and ", fewest)
            + ". Leave some out, or name a method to see what it refuses.");
  }
}
