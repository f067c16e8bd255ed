package org.blocktrack.model.internal.data;

import java.util.Comparator;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.model.internal.text.MessageText;
import org.blocktrack.model.internal.text.ReadLog;
import org.jspecify.annotations.Nullable;

/**
 * Gives the measured rows their agents.
 *
 * @param ownFile whether this process has read only its own agents' rows
 */
record Dealing(Recipe recipe, TargetRun target, boolean ownFile, ReadLog log) {
  Shards shards(MeasuringPass measured, RowStatistics all, @Nullable ClassLabels labels) {
    if (recipe.split.followsParts()) {
      return byParts(measured.partOfEachRow(), all.parts());
    }
    int rows = (int) measured.rows();
    int first = target.ranks().firstAgent(target.agents());
    int offset = ownFile ? first : 0;
    IntUnaryOperator owner =
        recipe.split.deal(
            rows,
            measured.sortKeys(labels),
            ownFile ? target.localAgents() : target.agents(),
            RandomStreams.SPLIT.generator(target.seed(), offset));
    var shards =
        new Shards(
            row -> offset + owner.applyAsInt(row),
            rows,
            first,
            target.localAgents(),
            recipe.split.keepsOrder(),
            List.of());
    IntSummaryStatistics sizes = IntStream.of(shards.sizes()).summaryStatistics();
    log.fact(
        "split %s: %s%s an agent%s"
            .formatted(
                recipe.split,
                sizes.getMin() == sizes.getMax() ? "" : MessageText.number(sizes.getMin()) + " to ",
                MessageText.count(sizes.getMax(), "row"),
                target.ranks().size() == 1 ? "" : " on rank " + target.ranks().rank()));
    return shards;
  }

  /**
   * Files keep their order. A column's values take that of the network's nodes if they name those,
   * and else that of labels.
   */
  private Shards byParts(int[] partOfRow, List<Part> parts) {
    BadInputException.unless(
        parts.size() >= target.ranks().size(),
        "--split %s makes %s; start no more processes than that"
            .formatted(recipe.split, MessageText.count(parts.size(), "agent")));
    Comparator<Integer> order = Comparator.naturalOrder();
    if (recipe.split.column().isPresent()) {
      Set<String> values = parts.stream().map(Part::name).collect(Collectors.toSet());
      boolean named = values.equals(Set.copyOf(recipe.agentNames));
      if (!named && recipe.agentNames.stream().anyMatch(name -> !Label.parse(name).isNumber())) {
        log.warn(
            "the values of --split %s are not the names of the graph's nodes, so they take those in order"
                .formatted(recipe.split));
      }
      order =
          named
              ? Comparator.comparingInt(part -> recipe.agentNames.indexOf(parts.get(part).name()))
              : Comparator.comparing(part -> Label.parse(parts.get(part).name()));
    }
    List<Integer> byAgent = IntStream.range(0, parts.size()).boxed().sorted(order).toList();
    int[] agentOf = new int[parts.size()];
    IntStream.range(0, agentOf.length).forEach(agent -> agentOf[byAgent.get(agent)] = agent);
    List<Part> agents = byAgent.stream().map(parts::get).toList();
    Part.describe(agents).forEach(log::fact);
    int first = target.ranks().firstAgent(agentOf.length);
    int offset = ownFile ? first : 0;
    return new Shards(
        row -> agentOf[offset + partOfRow[row]],
        partOfRow.length,
        first,
        target.ranks().endAgent(agentOf.length) - first,
        recipe.split.keepsOrder(),
        agents);
  }
}
