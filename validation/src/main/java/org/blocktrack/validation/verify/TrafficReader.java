package org.blocktrack.validation.verify;

import java.util.List;
import java.util.function.BiPredicate;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Mixing;
import org.blocktrack.validation.reference.Traffic;

/** Reads a case's coin, its down links and its lost messages. */
record TrafficReader(CaseField root, Definition method, Mixing mixing, int iterations) {
  Traffic read() {
    return new Traffic(
        exchanges(),
        pairs(
            "downLinks",
            Feature.LINK_FAILURES,
            (i, j) -> mixing.sends(i, j) || mixing.sends(j, i),
            "two neighbours"),
        pairs(
            "lostMessages",
            Feature.MESSAGE_LOSS,
            mixing::sends,
            "an agent, then one that it sends to"));
  }

  private boolean[] exchanges() {
    CaseField field = root.get("communicates");
    field.requireFeature(method, Feature.LOCAL_STEPS);
    if (!method.takes(Feature.LOCAL_STEPS)) {
      return new boolean[0];
    }
    List<CaseField> coins = field.items(iterations, "iteration");
    boolean[] exchanges = new boolean[iterations];
    for (int k = 0; k < iterations; k++) {
      exchanges[k] = coins.get(k).truth();
    }
    return exchanges;
  }

  private int[][][] pairs(
      String key, Feature feature, BiPredicate<Integer, Integer> linked, String wanted) {
    CaseField field = root.get(key);
    field.requireFeature(method, feature);
    if (!field.present()) {
      return new int[0][][];
    }
    return field.items(iterations, "iteration").stream()
        .map(
            entry ->
                entry.itemsOrNone("pair of agents").stream()
                    .map(pair -> pair(pair, linked, wanted))
                    .toArray(int[][]::new))
        .toArray(int[][][]::new);
  }

  private int[] pair(CaseField field, BiPredicate<Integer, Integer> linked, String wanted) {
    int[] pair = field.wholes(2, "end of the link", 0, mixing.x(0).length - 1);
    field.require(linked.test(pair[0], pair[1]), wanted);
    return pair;
  }
}
