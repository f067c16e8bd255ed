package org.blocktrack.validation.reproduce;

import java.util.List;
import org.blocktrack.Method;

/** Every run in one setting. */
record SettingResults(PaperSetting setting, List<SettingResults.Run> runs) {
  /** Comparisons that ask for the same runs share one ensemble. */
  record Run(Comparison comparison, Ensemble ensemble) {}

  Ensemble of(Comparison comparison, Method method, Graph graph) {
    return runs.stream()
        .filter(run -> run.comparison() == comparison)
        .map(Run::ensemble)
        .filter(found -> found.spec().method() == method && found.spec().graph() == graph)
        .findFirst()
        .orElseThrow();
  }

  Ensemble onRing(Comparison comparison, Method method) {
    return of(comparison, method, Graph.RING);
  }
}
