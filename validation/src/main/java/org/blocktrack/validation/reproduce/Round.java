package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.Locale;
import org.blocktrack.Method;

/** One comparison of the methods: where their steps come from, and their budget. */
enum Round {
  PAPER_WORK(Rule.PAPER, Budget.WORK),
  PAPER_ROWS(Rule.PAPER, Budget.ROWS),
  TUNED_WORK(Rule.TUNED, Budget.WORK),
  TUNED_ROWS(Rule.TUNED, Budget.ROWS),
  /** DSGT alone, on the ring, with the mean moving as far in an iteration as DRBSGT's does. */
  CONTROL(Rule.DIVIDED, Budget.ROWS);

  static final List<Round> COMPARISONS = List.of(PAPER_WORK, PAPER_ROWS, TUNED_WORK, TUNED_ROWS);
  static final List<Method> METHODS = List.of(Method.DRBSGT, Method.DSGT, Method.ATC);

  /** Where the steps come from. */
  enum Rule {
    PAPER("paper's steps"),
    TUNED("tuned steps"),
    DIVIDED("paper's steps ÷ b");

    final String label;

    Rule(String label) {
      this.label = label;
    }
  }

  final Rule rule;
  final Budget budget;

  Round(Rule rule, Budget budget) {
    this.rule = rule;
    this.budget = budget;
  }

  List<Method> methods() {
    return this == CONTROL ? List.of(Method.DSGT) : METHODS;
  }

  List<Graph> graphs() {
    return this == CONTROL ? List.of(Graph.RING) : List.of(Graph.values());
  }

  String label() {
    return rule.label + ", " + budget.label;
  }

  String id() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
