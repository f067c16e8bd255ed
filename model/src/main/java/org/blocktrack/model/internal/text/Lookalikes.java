package org.blocktrack.model.internal.text;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Names that differ only in what people overlook: case, a final period, or full-width letters. */
public final class Lookalikes {
  private Lookalikes() {}

  private static String key(String name) {
    String plain =
        Normalizer.normalize(name, Normalizer.Form.NFKC).strip().toLowerCase(Locale.ROOT);
    return plain.endsWith(".") ? plain.substring(0, plain.length() - 1) : plain;
  }

  /** Each name that looks like an earlier one, as "'a' and 'A'". */
  public static List<String> pairsIn(Collection<String> names) {
    Map<String, String> first = new HashMap<>();
    List<String> pairs = new ArrayList<>();
    for (String name : names) {
      String earlier = first.putIfAbsent(key(name), name);
      if (earlier != null) {
        pairs.add(MessageText.quote(earlier) + " and " + MessageText.quote(name));
      }
    }
    return pairs;
  }
}
