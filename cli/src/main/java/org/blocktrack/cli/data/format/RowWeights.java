package org.blocktrack.cli.data.format;

import org.blocktrack.cli.data.input.Input;
import org.blocktrack.cli.data.input.ReadLog;

/** What becomes of the weights that a file gives its rows. */
record RowWeights(ReadSettings settings, ExpectedFeatures expected, Input input, ReadLog log) {
  /** Training would solve another problem than the file states, so the user must allow it. */
  void ignore() {
    if (settings.ignoreWeights()) {
      log.fact("the weights of the rows are ignored");
    } else if (expected instanceof ExpectedFeatures.Trained) {
      log.warn(input.name() + " gives its rows weights, which are ignored");
    } else {
      throw input.refuse(
          "it gives its rows weights, which fit does not use; add --ignore-weights to count all"
              + " rows alike");
    }
  }
}
