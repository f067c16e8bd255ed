package org.blocktrack.model.internal.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.blocktrack.Ranks;
import org.blocktrack.Storage;
import org.blocktrack.model.internal.rows.Columns;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.BadInputException;
import org.jspecify.annotations.Nullable;

/**
 * What a first pass found, in a form that ranks can exchange and add up.
 *
 * @param lowest the lowest index as written, or {@link Integer#MAX_VALUE} without entries
 * @param highest the highest index as written, or -1 without entries
 * @param narrowest the narrowest type that holds every value exactly
 * @param skipped the bad rows of each file that a rank has to itself, or of the only one
 * @param weightless the rows of weight 0, which are not among the rows
 * @param missing the values that are to be filled in
 * @param classes the rows of each label, where labels are classes
 * @param categories the values in each one-hot column
 * @param weighted whether any row has a weight other than 1
 * @param weight the sum of the rows' weights
 */
record RowStatistics(
    Form form,
    long rows,
    List<Long> skipped,
    long weightless,
    long missing,
    long entries,
    int lowest,
    int highest,
    Storage narrowest,
    Extremes extremes,
    Extremes labelExtremes,
    Map<String, Long> classes,
    List<Set<String>> categories,
    boolean weighted,
    double weight,
    double[][] moments,
    List<Part> parts) {

  /** What all the files of one data set must share. */
  record Form(boolean sparse, double scale, @Nullable Columns columns) {}

  long allSkipped() {
    return skipped.stream().mapToLong(Long::longValue).sum();
  }

  /** A numeric feature as the user knows it, by its index in the rows as they were read. */
  String describe(int index) {
    Columns columns = form.columns;
    return columns != null
        ? columns.describe(columns.features().get(index))
        : form.sparse ? "index " + index : "column " + (index + 1);
  }

  void checkWeights(String name) {
    if (weight == 0) {
      throw new BadInputException(name + ": every row has the weight 0; give some rows more");
    }
    if (!Double.isFinite(weight)) {
      throw new BadInputException(
          name + ": the sum of the weights is not finite; divide them all by one number");
    }
  }

  SortedMap<Label, Long> labelCounts() {
    SortedMap<Label, Long> counts = new TreeMap<>();
    classes.forEach((label, count) -> counts.put(Label.parseExactly(label), count));
    return counts;
  }

  /** The statistics of all the ranks' files together. */
  RowStatistics gather(Ranks ranks, String name) {
    List<RowStatistics> all = Difference.gather(ranks, this, RowStatistics.class);
    RowStatistics sum = all.getFirst();
    for (int rank = 1; rank < all.size(); rank++) {
      RowStatistics part = all.get(rank);
      if (!Objects.equals(sum.form, part.form) || (!form.sparse && sum.highest != part.highest)) {
        throw new BadInputException(
            "%s: the files of rank 0 and rank %s differ in format, width or header; save them alike"
                .formatted(name, rank));
      }
      sum = sum.plus(part);
    }
    return sum;
  }

  /** Ranks that share out one file may each have their own copy of it. */
  void requireSameOnAll(Ranks ranks, String name) {
    String outline =
        List.of(
                rows,
                skipped,
                entries,
                highest,
                extremes,
                labelCounts(),
                categories.hashCode(),
                weight)
            .toString();

    Difference.among(ranks, outline)
        .ifPresent(
            found -> {
              throw new BadInputException(
                  "%s is another file on rank %s than on rank 0; copy it again, or write {rank} in the path"
                      .formatted(name, found.rank()));
            });
  }

  private RowStatistics plus(RowStatistics other) {
    Map<String, Long> allClasses = new HashMap<>(classes);
    other.classes.forEach((label, count) -> allClasses.merge(label, count, Long::sum));
    List<Set<String>> allCategories = new ArrayList<>();
    for (int k = 0; k < categories.size(); k++) {
      allCategories.add(new HashSet<>(categories.get(k)));
      allCategories.getLast().addAll(other.categories.get(k));
    }
    var allMoments = new FeatureMoments(moments);
    allMoments.add(new FeatureMoments(other.moments));
    return new RowStatistics(
        form,
        rows + other.rows,
        Stream.concat(skipped.stream(), other.skipped.stream()).toList(),
        weightless + other.weightless,
        missing + other.missing,
        entries + other.entries,
        Math.min(lowest, other.lowest),
        Math.max(highest, other.highest),
        wider(narrowest, other.narrowest),
        extremes.with(other.extremes),
        labelExtremes.with(other.labelExtremes),
        allClasses,
        allCategories,
        weighted || other.weighted,
        weight + other.weight,
        allMoments.sums(),
        Stream.concat(parts.stream(), other.parts.stream()).toList());
  }

  /** With no value of a single row. */
  RowStatistics blurred() {
    return new RowStatistics(
        form,
        rows,
        skipped,
        weightless,
        missing,
        entries,
        lowest,
        highest,
        narrowest,
        extremes.blurred(),
        labelExtremes.blurred(),
        classes,
        categories,
        weighted,
        weight,
        new FeatureMoments(moments).blurred(form.scale).sums(),
        parts);
  }

  static Storage wider(Storage one, Storage other) {
    return one.bytes() >= other.bytes() ? one : other;
  }
}
