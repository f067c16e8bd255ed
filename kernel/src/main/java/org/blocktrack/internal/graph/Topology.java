package org.blocktrack.internal.graph;

import java.util.List;
import org.blocktrack.internal.Require;
import org.jspecify.annotations.Nullable;

/** The weights of each round of a connected network, which repeat in turn. */
public final class Topology {
  private final List<Links> rounds;
  private volatile @Nullable Spectrum spectrum;

  public Topology(List<Links> rounds) {
    Connectivity.fault(rounds).ifPresent(fault -> Require.that(false, fault));
    this.rounds = rounds;
  }

  public List<Links> rounds() {
    return rounds;
  }

  public int agents() {
    return rounds.getFirst().agents();
  }

  /** Whether one symmetric matrix does all the mixing. */
  public boolean symmetric() {
    return rounds.size() == 1 && rounds.getFirst().symmetric();
  }

  public Spectrum spectrum() {
    Spectrum known = spectrum;
    if (known == null) {
      known = Spectrum.of(rounds);
      spectrum = known;
    }
    return known;
  }
}
