package org.blocktrack.internal.method;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.engine.EagerState;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.gradient.Draws;
import org.blocktrack.internal.graph.Edges;
import org.blocktrack.internal.graph.Links;

/**
 * G-Push-Pull. Agent i wakes, j pulls half of x_i, and l is pushed half of y_i. Each of the three
 * steps along its old y once for every role it has.
 */
public final class PushPullGossip extends Rule {
  private static final int NOBODY = -1;
  private static final double SHARE = 0.5;

  private final EagerState state;
  private final Draws draws;
  private final int[][] pullers;
  private final int[][] pushedTo;
  private final int[] roles = new int[3];

  public PushPullGossip(Parts parts, EagerState state) {
    super(parts, state);
    this.state = state;
    draws = parts.draws();
    Links links = parts.rounds().getFirst();
    pullers = listeners(links, links.pull());
    pushedTo = listeners(links, links.push());
    state.driftCorrection().slowToGossip();
  }

  private static int[][] listeners(Links links, double[] weights) {
    int[][] arcs = Edges.of(links, false);
    List<IntStream.Builder> lists =
        Stream.generate(IntStream::builder).limit(links.agents()).toList();
    IntStream.range(0, arcs.length)
        .filter(e -> weights[e] > 0)
        .forEach(e -> lists.get(arcs[e][0]).add(arcs[e][1]));
    return lists.stream().map(list -> list.build().toArray()).toArray(int[][]::new);
  }

  @Override
  void wake(long iteration) {
    int[] scripted = draws.contact(iteration);
    if (scripted == null) {
      roles[0] = draws.gossip().nextInt(resources.agents());
      roles[1] = oneOf(pullers[roles[0]]);
      roles[2] = oneOf(pushedTo[roles[0]]);
    } else {
      System.arraycopy(scripted, 0, roles, 0, roles.length);
    }
    oracle.wakeOnly(roles[0]);
    for (int agent : roles) {
      if (agent != NOBODY) {
        oracle.wakeToo(agent);
      }
    }
  }

  private int oneOf(int[] agents) {
    return agents.length == 0 ? NOBODY : agents[draws.gossip().nextInt(agents.length)];
  }

  @Override
  void move(long iteration, double step) {
    int n = resources.features();
    SharedRows x = state.x();
    SharedRows y = state.y();
    if (roles[1] != NOBODY) {
      ops.combine(x.row(roles[1]), 1 - SHARE, x.row(roles[1]), SHARE, x.row(roles[0]), n);
      numbersSent += n;
    }
    for (int agent : roles) {
      if (agent != NOBODY) {
        ops.combine(x.row(agent), 1, x.row(agent), -step, y.row(agent), n);
      }
    }
    if (roles[2] != NOBODY) {
      ops.combine(y.row(roles[2]), 1, y.row(roles[2]), SHARE, y.row(roles[0]), n);
      ops.scale(y.row(roles[0]), 0, 1 - SHARE, y.row(roles[0]), 0, n);
      numbersSent += n;
    }
  }
}
