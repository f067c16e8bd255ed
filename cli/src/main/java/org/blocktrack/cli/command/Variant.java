package org.blocktrack.cli.command;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParseResult;

/**
 * The options of a comparison, with one value for each of those that {@code --vary} names.
 *
 * @param values by the option's name, without its dashes
 */
record Variant(Map<String, String> values, ProblemOptions problem, SolverOptions solver) {
  private static final int MOST = 200;

  /** These are the solver's, yet the data are split or stored by them. */
  private static final Set<String> READ_WITH_THE_DATA = Set.of("seed", "precision");

  /** The options that only some methods take, apart from those for blocks. */
  private static final Map<String, Ability> NEEDS =
      Map.of(
          "batch", Ability.BATCHES,
          "step", Ability.STEPS,
          "damping", Ability.DAMPING,
          "mixing-rounds", Ability.MIXING_ROUNDS,
          "chebyshev", Ability.CHEBYSHEV,
          "compress", Ability.COMPRESSION,
          "consensus-step", Ability.CONSENSUS_STEP,
          "local-steps", Ability.LOCAL_STEPS);

  /** Every combination of the values, with the first option changing most slowly. */
  static List<Map<String, String>> combinations(List<String> varied, ParseResult given) {
    List<Map<String, String>> all = List.of(Map.of());
    for (String text : varied) {
      String[] parts = text.split("=", 2);
      String name = parts[0].strip().replaceFirst("^--", "");
      Arguments.check("--vary", parts.length == 2, text, "NAME=A,B, as in blocks=1,4,16");
      Arguments.check(
          "--vary",
          isOf(new ProblemOptions(), name) || isOf(new SolverOptions(), name),
          text,
          name.startsWith("method")
              ? "the methods with --methods"
              : "the name of an option for the problem or the solver, such as blocks or graph");
      Arguments.check(
          "--vary",
          !all.getFirst().containsKey(name) && !given.hasMatchedOption("--" + name),
          text,
          "--" + name + " only once, with all its values in one --vary");
      List<String> values =
          Stream.of(parts[1].split(parts[1].contains(";") ? ";" : ",", -1))
              .map(String::strip)
              .distinct()
              .toList();
      Arguments.check("--vary", !values.contains(""), text, "no empty value");
      all =
          all.stream()
              .flatMap(some -> values.stream().map(value -> with(some, name, value)))
              .toList();
      Arguments.check("--vary", all.size() <= MOST, text, "at most " + MOST + " combinations");
    }
    return all;
  }

  private static boolean isOf(Object options, String name) {
    return CommandSpec.forAnnotatedObject(options).findOption("--" + name) != null;
  }

  private static Map<String, String> with(Map<String, String> some, String name, String value) {
    Map<String, String> more = new LinkedHashMap<>(some);
    more.put(name, value);
    return more;
  }

  /** Variants that agree in these can share their data and their network. */
  Map<String, String> valuesOfProblem() {
    return valuesWhere(
        name -> READ_WITH_THE_DATA.contains(name) || isOf(new ProblemOptions(), name));
  }

  /** Those that make a difference to this method. */
  Map<String, String> valuesFor(Method method) {
    return valuesWhere(
        name ->
            name.endsWith("blocks")
                ? method.usesBlocks()
                : Stream.ofNullable(NEEDS.get(name)).allMatch(method::has));
  }

  private Map<String, String> valuesWhere(Predicate<String> kept) {
    Map<String, String> some = new LinkedHashMap<>(values);
    some.keySet().removeIf(kept.negate());
    return some;
  }

  /** Such as "blocks 4, graph ring". */
  static String describe(Map<String, String> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + " " + entry.getValue())
        .collect(Collectors.joining(", "));
  }
}
