package org.blocktrack.validation.verify;

import java.util.List;
import java.util.SplittableRandom;
import org.blocktrack.Backend;
import org.blocktrack.internal.rule.Definition;

/** The cheap part of verify, in the JVM that calls it. */
final class SmallCases {
  private SmallCases() {}

  /** Prints the failures of the method that is named. */
  public static void main(String[] args) {
    check(List.of(KernelCase.definition(args[0])), 2).failures().forEach(System.out::println);
  }

  static BackendReport check(List<Definition> methods, int cases) {
    CheckCollector collector = new CheckCollector();
    RandomChecks checks = new RandomChecks(collector, new SplittableRandom(3));
    methods.forEach(method -> checks.small(method, cases));
    return collector.report(Backend.current().name());
  }
}
