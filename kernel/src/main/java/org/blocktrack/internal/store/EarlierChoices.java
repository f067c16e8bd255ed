package org.blocktrack.internal.store;

/** What a run chose at its start, which it keeps when it is resumed or changed. */
@FunctionalInterface
public interface EarlierChoices {
  /** In the words of a checkpoint, and empty if it is not set. */
  String setting(String name);
}
