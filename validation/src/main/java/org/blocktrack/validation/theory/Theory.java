package org.blocktrack.validation.theory;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;

/** Runs every check of the paper's theory. */
public final class Theory {
  private Theory() {}

  public static List<Finding> check(long seed) {
    RandomGenerator random = new SplittableRandom(seed);
    Map<String, Supplier<List<Finding>>> parts = new LinkedHashMap<>();
    parts.put("Lemma 1", new BlockErrorCheck(random)::check);
    parts.put("Lemma 5", new TrackingCheck(random)::check);
    parts.put("Proposition 1", new RecursionCheck(random)::check);
    parts.put("Theorem 1", new RateCheck(random)::check);
    parts.put("Constant steps", new BlockNoiseCheck(random)::check);
    List<Finding> findings = new ArrayList<>();
    parts.forEach(
        (name, part) -> {
          try {
            findings.addAll(part.get());
          } catch (RuntimeException e) {
            findings.add(Finding.ofKernel(name, "a run threw", false, Double.NaN, e.toString()));
          }
        });
    // Stable, so that the settings of a claim come together in the order in which they ran.
    List<String> claims = findings.stream().map(Finding::claim).distinct().toList();
    findings.sort(Comparator.comparingInt(finding -> claims.indexOf(finding.claim())));
    return findings;
  }
}
