package org.blocktrack.validation.reproduce;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A claim's verdict in one comparison and one case, which is a setting or a pair of them. */
record ClaimResult(Claim claim, Comparison comparison, String subject, Verdict verdict) {
  static List<ClaimResult> all(List<SettingResults> results) {
    return Stream.of(Claim.values())
        .flatMap(
            claim ->
                claim.comparisons().stream()
                    .flatMap(comparison -> claim.judge(comparison, results)))
        .toList();
  }

  /** Such as "holds" or "holds 2, fails 1". */
  static String summary(List<ClaimResult> claims) {
    List<Verdict.Answer> answers = claims.stream().map(f -> f.verdict().answer()).toList();
    List<Verdict.Answer> different = answers.stream().distinct().sorted().toList();
    return switch (different.size()) {
      case 0 -> "not tested";
      case 1 -> different.getFirst().id();
      default ->
          different.stream()
              .map(answer -> answer.id() + " " + answers.stream().filter(answer::equals).count())
              .collect(Collectors.joining(", "));
    };
  }
}
