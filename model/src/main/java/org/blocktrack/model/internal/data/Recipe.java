package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.function.IntPredicate;
import org.blocktrack.model.internal.rows.MissingValues;
import org.jspecify.annotations.Nullable;

/** How rows are to be prepared for training. Whatever is null is worked out from them. */
public final class Recipe {
  public static final int ALL_ROWS = Integer.MAX_VALUE;

  /** The most to take. */
  public int rows = ALL_ROWS;

  /** The labels that count as +1, or none. */
  public List<String> positive = List.of();

  public @Nullable Double scale;
  public @Nullable Integer features;
  public @Nullable Integer indexBase;
  public boolean skipBadRows;
  public MissingValues missing = MissingValues.USUAL;
  public boolean intercept;
  public boolean standardize;
  public boolean center = true;
  public Split split = Split.CONTIGUOUS;

  /** Whether a weighted row counts once in the means and classes, as in release 1.1.0. */
  public boolean eachRowOnce;

  /** Whether each one-hot column leaves its reference value to the intercept. */
  public boolean references;

  /**
   * Of this process's rows, by their place among them, those from which no mean or deviation may be
   * learned.
   */
  public @Nullable IntPredicate heldOut;

  /** The agents' names, if the network has them. */
  public List<String> agentNames = List.of();

  /** Set if this process is a site of a study. */
  public @Nullable Consent consent;
}
