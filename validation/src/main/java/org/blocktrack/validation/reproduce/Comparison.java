package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.Locale;
import org.blocktrack.Method;

/**
 * One comparison of the methods: where their steps come from, and their budget. The reports call it
 * a round.
 */
enum Comparison {
  PAPER_WORK(StepSource.PAPER, Budget.WORK),
  PAPER_ROWS(StepSource.PAPER, Budget.ROWS),
  TUNED_WORK(StepSource.TUNED, Budget.WORK),
  TUNED_ROWS(StepSource.TUNED, Budget.ROWS),
  /** DSGT alone, on the ring, with the mean moving as far in an iteration as DRBSGT's does. */
  CONTROL(StepSource.DIVIDED, Budget.ROWS);

  static final List<Comparison> COMPARISONS =
      List.of(PAPER_WORK, PAPER_ROWS, TUNED_WORK, TUNED_ROWS);
  static final List<Method> METHODS = List.of(Method.DRBSGT, Method.DSGT, Method.ATC);

  /** Where the steps come from. */
  enum StepSource {
    PAPER("paper's steps"),
    TUNED("tuned steps"),
    DIVIDED("paper's steps ÷ b");

    final String label;

    StepSource(String label) {
      this.label = label;
    }
  }

  final StepSource stepSource;
  final Budget budget;

  Comparison(StepSource stepSource, Budget budget) {
    this.stepSource = stepSource;
    this.budget = budget;
  }

  List<Method> methods() {
    return this == CONTROL ? List.of(Method.DSGT) : METHODS;
  }

  List<Graph> graphs() {
    return this == CONTROL ? List.of(Graph.RING) : List.of(Graph.values());
  }

  String label() {
    return stepSource.label + ", " + budget.label;
  }

  String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
