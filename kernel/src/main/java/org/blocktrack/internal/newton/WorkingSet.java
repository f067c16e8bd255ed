package org.blocktrack.internal.newton;

import java.util.Arrays;
import org.blocktrack.internal.memory.Archive;

/**
 * The features whose Hessian is summed. Where kinks hold most weights still, those are the ones
 * that move and the likeliest of the rest.
 */
final class WorkingSet {
  /** Up to so many weights, all are taken. */
  static final int FEW = 256;

  private static final int LEAST_SPARE = 48;

  private final Coordinates coordinates;
  private final double rows;
  private final double entriesOfAll;
  private final boolean[] taken;
  private final int[] features;
  private final double[] urges;
  private final double[] ranked;
  private int count;
  private boolean cramped;

  WorkingSet(Coordinates coordinates, double rows) {
    this.coordinates = coordinates;
    this.rows = rows;
    entriesOfAll = Math.max(1, Arrays.stream(coordinates.rowsWith).sum() / rows);
    taken = new boolean[coordinates.features];
    features = new int[taken.length];
    urges = new double[coordinates.kinked ? taken.length : 0];
    ranked = new double[urges.length];
  }

  int count() {
    return count;
  }

  /** Whether the last choice left out features that would move, so that another should follow. */
  boolean isCramped() {
    return cramped;
  }

  /** Any intercept comes first, so that it is never the column that depends on others. */
  int at(int place) {
    return features[place];
  }

  double entriesARow() {
    double entries = 0;
    for (int place = 0; place < count; place++) {
      entries += coordinates.rowsWith[features[place]];
    }
    return entries / rows;
  }

  double entriesOfAll() {
    return entriesOfAll;
  }

  /** Returns whether it has changed. */
  boolean takeAll() {
    if (count == taken.length) {
      return false;
    }
    Arrays.fill(taken, true);
    list();
    return true;
  }

  /**
   * Returns whether it has changed.
   *
   * @param lasting whether its Hessian could be used again, which is worth a larger set
   */
  boolean choose(double[] x, double[] gradient, boolean lasting) {
    cramped = false;
    if (!coordinates.kinked || coordinates.size <= FEW) {
      return takeAll();
    }
    int moving = 0;
    int urged = 0;
    boolean lacksAny = false;
    for (int feature = 0; feature < taken.length; feature++) {
      urges[feature] = urge(feature, x, gradient);
      moving += urges[feature] == Double.POSITIVE_INFINITY ? 1 : 0;
      urged += urges[feature] > 0 ? 1 : 0;
      lacksAny |= urges[feature] > 0 && !taken[feature];
    }
    if (lasting && !lacksAny && count > 0) {
      return false;
    }
    int spare = Math.max(1, LEAST_SPARE / coordinates.classes);
    int wanted =
        Math.min(2 * moving + spare, lasting ? Integer.MAX_VALUE : urged + urged / 8 + spare);
    // Without a penalty, only a step's gain tells the gap, and a rough step would tell too little.
    cramped = urged > (coordinates.mu == 0 && coordinates.term.l1() == 0 ? 2 : 1) * wanted;
    System.arraycopy(urges, 0, ranked, 0, urges.length);
    double least = largest(ranked, Math.min(wanted, urges.length));
    int ties = wanted;
    for (double urge : urges) {
      ties -= urge > least ? 1 : 0;
    }
    for (int feature = 0; feature < taken.length; feature++) {
      taken[feature] = urges[feature] > least || (urges[feature] == least && ties-- > 0);
    }
    list();
    return true;
  }

  /** By how much the slope outweighs what holds the feature's weights; infinite if one is free. */
  private double urge(int feature, double[] x, double[] gradient) {
    double most = -Double.MAX_VALUE;
    for (int c = 0; c < coordinates.classes; c++) {
      int index = coordinates.at(c, feature);
      if (coordinates.held[index]) {
        continue;
      }
      if (!coordinates.isAtKink(index, x[index])) {
        return Double.POSITIVE_INFINITY;
      }
      double slope = Math.abs(coordinates.steepest(index, x[index], gradient[index]));
      most =
          Math.max(
              most,
              slope > 0 ? slope : -Math.abs(Math.abs(gradient[index]) - coordinates.term.l1()));
    }
    return most;
  }

  /** The value at this rank from the top, by Hoare's selection, which reorders them. */
  private static double largest(double[] values, int rank) {
    for (int low = 0, high = values.length - 1; low < high; ) {
      double pivot = values[rank - 1];
      int left = low;
      int right = high;
      while (left <= right) {
        while (values[left] > pivot) {
          left++;
        }
        while (values[right] < pivot) {
          right--;
        }
        if (left <= right) {
          double swapped = values[left];
          values[left++] = values[right];
          values[right--] = swapped;
        }
      }
      low = right < rank - 1 ? left : low;
      high = left > rank - 1 ? right : high;
    }
    return values[rank - 1];
  }

  private void list() {
    count = 0;
    int last = taken.length - 1;
    if (coordinates.free) {
      taken[last] = true;
      features[count++] = last;
    }
    for (int feature = 0; feature < (coordinates.free ? last : taken.length); feature++) {
      if (taken[feature]) {
        features[count++] = feature;
      }
    }
  }

  void persist(Archive archive) {
    if (archive.flags(taken)) {
      list();
    }
  }
}
