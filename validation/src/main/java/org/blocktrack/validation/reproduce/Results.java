package org.blocktrack.validation.reproduce;

import java.util.List;
import org.blocktrack.Method;

/** Every run in one setting. */
record Results(Setting setting, List<Results.Run> runs) {
  /** Rounds that ask for the same trial share its ensemble. */
  record Run(Round round, Ensemble ensemble) {}

  Ensemble of(Round round, Method method, Graph graph) {
    return runs.stream()
        .filter(run -> run.round() == round)
        .map(Run::ensemble)
        .filter(found -> found.trial().method() == method && found.trial().graph() == graph)
        .findFirst()
        .orElseThrow();
  }

  Ensemble onRing(Round round, Method method) {
    return of(round, method, Graph.RING);
  }
}
