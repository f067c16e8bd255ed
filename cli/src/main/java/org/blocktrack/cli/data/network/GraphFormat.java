package org.blocktrack.cli.data.network;

import java.util.Locale;

/** The kinds of file that list a network's edges. */
public enum GraphFormat {
  EDGELIST("an edge list"),
  ADJLIST("an adjacency list"),
  MATRIX("an adjacency matrix"),
  MTX("Matrix Market"),
  GML("GML"),
  GRAPHML("GraphML");

  private final String title;

  GraphFormat(String title) {
    this.title = title;
  }

  String title() {
    return title;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
