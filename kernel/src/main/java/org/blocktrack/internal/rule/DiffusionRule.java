package org.blocktrack.internal.rule;

import java.lang.foreign.MemorySegment;
import org.blocktrack.internal.engine.MatrixMixer;
import org.blocktrack.internal.engine.Mixer;
import org.blocktrack.internal.engine.SharedRows;

/**
 * A rule that sends one matrix V, and adds its disagreement to Y. Since Y is not mixed, it keeps
 * the column sums of G, and float's drift can be corrected.
 */
public abstract class DiffusionRule extends Rule {
  protected final ProximalMap prox;
  private final SharedRows v;
  private final MatrixMixer mixer;

  protected DiffusionRule(Parts parts) {
    super(parts);
    prox = new ProximalMap(parts);
    v =
        new SharedRows(
            resources,
            resources.space().rows(resources.local(), n),
            MatrixMixer.exchanged(links(0), parts.chebyshev()));
    mixer = new MatrixMixer(resources, links(0), parts.chebyshev(), v);
  }

  protected final MemorySegment v(int agent) {
    return v.row(agent);
  }

  /** A row of WV, which the rule may overwrite. */
  protected final MemorySegment mixed(int agent) {
    return mixer.row(agent);
  }

  /** The first stage writes V, and the second reads WV. Either may change X and Y. */
  protected final void diffuse(long k, Mixer.Stage writeV, Mixer.Stage readMixed) {
    mixer.mix(writeV, prox.isTheHosts() ? MatrixMixer.NOTHING : readMixed);
    for (int agent = 0; prox.isTheHosts() && agent < resources.local(); agent++) {
      readMixed.apply(agent, 0, n);
    }
    countRows(k, 1);
  }

  /** Y += (V − WV) × share / step. */
  protected final void correct(int agent, int at, int length, double share, double step) {
    ops.track(y(agent), at, perStep(share, step), v(agent), at, mixed(agent), at, length);
  }
}
