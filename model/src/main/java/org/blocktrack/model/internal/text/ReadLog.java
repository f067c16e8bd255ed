package org.blocktrack.model.internal.text;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the user is told about a reading. A note made again on a later pass counts once. */
public final class ReadLog {
  private final Set<String> facts = new LinkedHashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  public void fact(String text) {
    facts.add(text);
  }

  public void warn(String text) {
    warnings.add(text);
  }

  public List<String> facts() {
    return List.copyOf(facts);
  }

  public List<String> warnings() {
    return List.copyOf(warnings);
  }
}
