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

  /** The same network, without the rounds that only repeat earlier ones. */
  public Topology withoutRepeats() {
    List<Links> period = shortestPeriod();
    return period.size() == rounds.size() ? this : new Topology(period);
  }

  private List<Links> shortestPeriod() {
    int length = 1;
    while (rounds.size() % length != 0 || !repeatsAfter(length)) {
      length++;
    }
    return rounds.subList(0, length);
  }

  private boolean repeatsAfter(int length) {
    for (int round = length; round < rounds.size(); round++) {
      if (!rounds.get(round).hasWeightsOf(rounds.get(round - length))) {
        return false;
      }
    }
    return true;
  }

  public Spectrum spectrum() {
    Spectrum known = spectrum;
    if (known == null) {
      known = Spectrum.of(shortestPeriod());
      spectrum = known;
    }
    return known;
  }
}
