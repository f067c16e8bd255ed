package org.blocktrack.internal.memory;

/**
 * Where the solver keeps the weights of a model with several classes. Hosts always see one class
 * after another. A coordinate numbers a weight in that order, and a place in the solver's.
 *
 * @param byFeature whether each feature's classes lie side by side
 */
public record Layout(int classes, int features, boolean byFeature) {
  public static Layout ofOneVector(int features) {
    return new Layout(1, features, false);
  }

  public int place(int ofClass, int feature) {
    return byFeature ? feature * classes + ofClass : ofClass * features + feature;
  }

  /** The feature that the weight at this place multiplies. */
  public int featureAt(int place) {
    return classes == 1 ? place : byFeature ? place / classes : place % features;
  }

  public int coordinateAt(int place) {
    return byFeature ? place % classes * features + place / classes : place;
  }

  /** May return the array itself. */
  public double[] toHost(double[] byPlace) {
    if (!byFeature) {
      return byPlace;
    }
    double[] byCoordinate = new double[byPlace.length];
    for (int place = 0; place < byPlace.length; place++) {
      byCoordinate[coordinateAt(place)] = byPlace[place];
    }
    return byCoordinate;
  }
}
