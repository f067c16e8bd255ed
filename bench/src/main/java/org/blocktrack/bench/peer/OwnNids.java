package org.blocktrack.bench.peer;

import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.GradientPass;
import org.blocktrack.MixingPass;
import org.blocktrack.Network;
import org.blocktrack.Objective;
import org.blocktrack.OffHeap;
import org.blocktrack.Precision;

/** NIDS as a host would write it on the public passes, in double and from X = 0. */
public record OwnNids(MemorySegment x, Runnable step, List<Runnable> closers) {
  public static OwnNids of(Objective objective, int n, Network network, double gamma, Arena arena) {
    int entries = network.agents() * n;
    MemorySegment x = OffHeap.allocate(arena, 8L * entries);
    MemorySegment g = OffHeap.allocate(arena, 8L * entries);
    MemorySegment old = OffHeap.allocate(arena, 8L * entries);
    MemorySegment v = OffHeap.allocate(arena, 8L * entries);
    GradientPass gradient = GradientPass.over(objective, network.agents(), Precision.DOUBLE, x, g);
    MixingPass mixing = MixingPass.over(network, Precision.DOUBLE, n, v, g);
    double[] share = {0};
    Runnable step =
        () -> {
          gradient.apply();
          for (int j = 0; j < entries; j++) {
            double point = x.getAtIndex(JAVA_DOUBLE, j);
            double descended = point - gamma * g.getAtIndex(JAVA_DOUBLE, j);
            v.setAtIndex(JAVA_DOUBLE, j, descended + point - old.getAtIndex(JAVA_DOUBLE, j));
            old.setAtIndex(JAVA_DOUBLE, j, descended);
          }
          mixing.apply(); // WV takes the place of G.
          for (int j = 0; j < entries; j++) {
            double own = v.getAtIndex(JAVA_DOUBLE, j);
            x.setAtIndex(JAVA_DOUBLE, j, own + share[0] * (g.getAtIndex(JAVA_DOUBLE, j) - own));
          }
          share[0] = 0.5; // The first iteration does not mix.
        };
    return new OwnNids(x, step, List.of(gradient::close, mixing::close));
  }
}
