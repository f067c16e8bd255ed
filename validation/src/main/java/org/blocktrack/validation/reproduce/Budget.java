package org.blocktrack.validation.reproduce;

import org.blocktrack.Method;

/** What the methods get equally much of. DRBSGT's run is the same under both. */
enum Budget {
  /** The paper's axis, on which a block counts as 1/b of a gradient. */
  WORK("equal gradient work"),
  /** Close to equal time: a block of the gradient needs whole rows too. */
  ROWS("equal rows read");

  final String label;

  Budget(String label) {
    this.label = label;
  }

  /** At least 1, even if that is over the budget. */
  long iterations(PaperSetting setting, Method method) {
    ExperimentSizes.Size size = setting.problem().size();
    long rows = size.iterations() * setting.rowsRead(Method.DRBSGT);
    long share = this == WORK && method != Method.DRBSGT ? size.blocks() : 1;
    return Math.max(1, rows / (share * setting.rowsRead(method)));
  }
}
