package org.blocktrack.internal.method;

import java.lang.foreign.MemorySegment;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.blocktrack.internal.engine.LinkRows;
import org.blocktrack.internal.engine.Sending;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.gradient.Estimator;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.NetworkKind;
import org.blocktrack.internal.memory.Archive;
import org.blocktrack.internal.rule.Conditioning;
import org.blocktrack.internal.rule.DefaultSteps;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.internal.rule.Rule;
import org.blocktrack.internal.rule.Scope;
import org.blocktrack.internal.rule.SteppingMethod;

/**
 * R-FAST. Agent i sends v_i = x_i − γy_i, and the running sum s_i of its trackers, so that the next
 * message to arrive makes up for all that were lost. From the newest that it has of each neighbour:
 *
 * <pre>
 * x_i′ = Σ_j R_ij v_j
 * t    = y_i + Σ_{j≠i} C_ij (s_j − the s_j that it used last) + D_i
 * s_i′ = s_i + t,  y_i′ = C_ii t
 * </pre>
 */
public final class RFast extends SteppingMethod {
  public RFast() {
    super(
        "r-fast",
        Scope.of(NetworkKind.DIRECTED, Estimator.EXACT)
            .with(Feature.MESSAGE_LOSS)
            .without(Feature.CHEBYSHEV));
  }

  @Override
  public Rule rule(Rule.Parts parts) {
    return new RunningSums(parts);
  }

  /** Y is only the share C_ii of a whole tracker, so the step is larger by as much. */
  @Override
  public DefaultSteps defaultSteps(Conditioning problem) {
    Links links = problem.network().rounds().getFirst();
    double kept = Arrays.stream(links.pushSelf()).max().orElseThrow();
    double reliability = problem.messaging().reliability();
    DefaultSteps along =
        problem.steps(Drbsgt.stableGain(problem), problem.spectrum().drift() * reliability);
    return new DefaultSteps(along.gamma() / kept, along.offset(), 0);
  }

  @Override
  public Optional<Recommendation> recommendation() {
    return Optional.of(new Recommendation(8, "it stays exact when messages are lost"));
  }

  @Override
  public Sending sending() {
    return Sending.NEVER;
  }

  private static final class RunningSums extends Rule {
    private final Links links = links(0);
    private final SharedRows v = shared();
    private final SharedRows s = shared();
    private final LinkRows sentV = v.heardBy(links);
    private final LinkRows sentS = s.heardBy(links);
    private final LinkRows newestV = LinkRows.zeros(resources, links);
    private final LinkRows usedS = LinkRows.zeros(resources, links);
    private final int first = resources.first();

    RunningSums(Parts parts) {
      super(parts);
      for (int i = 0; i < resources.local(); i++) {
        eager().driftCorrection().count(1 - links.pushSelf()[first + i], s.row(i));
        for (int link = usedS.firstLink(i); link < usedS.firstLink(i + 1); link++) {
          eager().driftCorrection().count(-links.push()[link], usedS.row(link));
        }
      }
    }

    private SharedRows shared() {
      return new SharedRows(
          resources, resources.space().rows(resources.local(), n), List.of(links));
    }

    /** An agent's own start stands in for a neighbour from which it has heard nothing yet. */
    @Override
    public void start() {
      super.start();
      for (int i = 0; i < resources.local(); i++) {
        for (int link = newestV.firstLink(i); link < newestV.firstLink(i + 1); link++) {
          newestV.row(link).copyFrom(x(i));
        }
      }
    }

    @Override
    public void move(long k, double step) {
      for (int i = 0; i < resources.local(); i++) {
        ops.combine(v.row(i), 1, x(i), -step, y(i), n);
      }
      countRows(k, 2);
      v.send(live);
      s.send(live);
      drawAll(k + 1);
      v.await();
      s.await();
      for (int i = 0; i < resources.local(); i++) {
        for (int link = usedS.firstLink(i); link < usedS.firstLink(i + 1); link++) {
          if (live.delivers(first + i, link)) {
            newestV.row(link).copyFrom(sentV.row(link));
            ops.track(y(i), 0, links.push()[link], sentS.row(link), 0, usedS.row(link), 0, n);
            usedS.row(link).copyFrom(sentS.row(link));
          }
        }
        newestV.pull(i, x(i), v.row(i), v.row(i), 1, n);
      }
    }

    /**
     * Y gives up only what the sum has really gained, so its rounding loses nothing as it grows.
     */
    @Override
    public void absorb(long k) {
      track();
      for (int i = 0; i < resources.local(); i++) {
        MemorySegment sum = v.row(i);
        ops.combine(sum, 1, s.row(i), 1, y(i), n);
        ops.track(y(i), 0, links.pushSelf()[first + i] - 1, sum, 0, s.row(i), 0, n);
        s.row(i).copyFrom(sum);
      }
      settle(k);
    }

    @Override
    public void persist(Archive archive) {
      super.persist(archive);
      s.persist(archive);
      newestV.persist(archive);
      usedS.persist(archive);
    }
  }
}
