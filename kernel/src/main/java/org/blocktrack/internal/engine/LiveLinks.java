package org.blocktrack.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Outages;
import org.jspecify.annotations.Nullable;

/**
 * A network's links as they are in one iteration. A link that is down gives its weights back to the
 * agents that they came from, so R stays row-stochastic, C column-stochastic, and a symmetric W
 * both.
 */
public final class LiveLinks implements SharedRows.Selection {
  private final Outages.@Nullable Schedule failures;
  private final Outages.@Nullable Schedule losses;
  private final Resources resources;
  private final Round[] rounds;
  private Round round;
  private long iteration = -1;
  private int carrying;

  /**
   * @param now what mixers read; it is changed in place
   * @param inward how many links lead into this process's agents
   * @param watched the links with an end in this process, as {listener, link, link back or
   *     negative}
   */
  private record Round(Links whole, Links now, int inward, int[][] watched, boolean[] down) {}

  public LiveLinks(
      Resources resources, List<Links> network, Outages failing, Outages losing, long seed) {
    this.resources = resources;
    failures = failing.exist() ? failing.schedule(seed) : null;
    losses = losing.exist() ? losing.schedule(~seed) : null;
    rounds =
        network.stream()
            .map(
                links ->
                    fail()
                        ? failingRound(links)
                        : new Round(
                            links, links, resources.linksInto(links), new int[0][], new boolean[0]))
            .toArray(Round[]::new);
    round = rounds[0];
  }

  private Round failingRound(Links links) {
    List<int[]> watched = new ArrayList<>();
    for (int listener = 0; listener < links.agents(); listener++) {
      for (int link = links.start()[listener]; link < links.start()[listener + 1]; link++) {
        int source = links.source()[link];
        int back = links.find(source, listener);
        if ((source < listener || back < 0)
            && (resources.holds(source) || resources.holds(listener))) {
          watched.add(new int[] {listener, link, back});
        }
      }
    }
    Links copy =
        new Links(
            links.start(),
            links.source(),
            links.pull().clone(),
            links.push().clone(),
            links.pushSelf().clone());
    return new Round(
        links,
        copy,
        resources.linksInto(links),
        watched.toArray(int[][]::new),
        new boolean[links.source().length]);
  }

  public boolean fail() {
    return failures != null;
  }

  /** Each has its iteration's weights from {@link #at} on. */
  List<Links> rounds() {
    return Stream.of(rounds).map(Round::now).toList();
  }

  /** Moves on to this iteration, which the methods without one then speak of. */
  public Links at(long k) {
    if (k != iteration) {
      iteration = k;
      round = rounds.length == 1 ? round : rounds[(int) (k % rounds.length)];
      carrying = round.inward;
      if (fail()) {
        reweigh();
      }
    }
    return round.now;
  }

  private void reweigh() {
    System.arraycopy(round.whole.pushSelf(), 0, round.now.pushSelf(), 0, round.now.agents());
    for (int[] watched : round.watched) {
      int source = round.whole.source()[watched[1]];
      boolean up = isUp(iteration, source, watched[0]);
      set(watched[0], watched[1], up);
      if (watched[2] >= 0) {
        set(source, watched[2], up);
      }
    }
  }

  private void set(int listener, int link, boolean up) {
    Links whole = round.whole;
    round.down[link] = !up;
    round.now.pull()[link] = up ? whole.pull()[link] : 0;
    round.now.push()[link] = up ? whole.push()[link] : 0;
    if (!up) {
      round.now.pushSelf()[whole.source()[link]] += whole.push()[link];
      carrying -= resources.holds(listener) ? 1 : 0;
    }
  }

  /** For a rule that uses one link an iteration, and so has no use for {@link #at}. */
  public boolean isUp(long k, int one, int other) {
    return failures == null
        || one == other
        || failures.isUp(k, Math.min(one, other), Math.max(one, other));
  }

  /** How many links into this process's agents are up. */
  public int carrying() {
    return carrying;
  }

  @Override
  public boolean travels(int source, int listener) {
    int link = round.whole.find(listener, source);
    return link >= 0 && carries(link);
  }

  private boolean carries(int link) {
    return !fail() || !round.down[link];
  }

  /** Whether the message on this link into an agent of the network arrives. */
  public boolean delivers(int listener, int link) {
    return carries(link)
        && (losses == null || losses.isUp(iteration, round.whole.source()[link], listener));
  }
}
