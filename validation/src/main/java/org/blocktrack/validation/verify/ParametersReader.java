package org.blocktrack.validation.verify;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.blocktrack.Network;
import org.blocktrack.internal.rule.Definition;
import org.blocktrack.internal.rule.Feature;
import org.blocktrack.validation.reference.Compressor;
import org.blocktrack.validation.reference.MethodParameters;
import org.blocktrack.validation.reference.Polynomial;

/** Reads a case's steps, and the settings that only some methods take. */
record ParametersReader(CaseField root, Definition method, int width, Supplier<Network> network) {
  private static final int MOST_CHEBYSHEV_ROUNDS = 1000;
  private static final int MOST_MIXING_ROUNDS = 10_000_000;
  private static final int MOST_BITS = 16;

  /** A setting of the kernel, which some methods know by a key of their own. */
  private record Setting(Feature feature, String usualKey, Map<String, String> ownKeys) {
    String keyOf(Definition method) {
      return ownKeys.getOrDefault(method.id(), usualKey);
    }
  }

  private static final Setting DAMPING =
      new Setting(Feature.DAMPING, "damping", Map.of("admm", "penalty"));
  private static final Setting CONSENSUS_STEP =
      new Setting(
          Feature.CONSENSUS_STEP,
          "consensusStep",
          Map.of("admm", "relaxation", "proxskip", "dualStep"));

  double[] steps(int iterations) {
    CaseField steps = root.get("steps");
    if (!method.takes(Feature.STEPS)) {
      refuseFor(DAMPING, steps);
      return new double[iterations];
    }
    return steps.items(iterations, "iteration").stream()
        .mapToDouble(CaseField::notNegative)
        .toArray();
  }

  MethodParameters read() {
    CaseField rounds = root.get("mixingRounds");
    double lower = MethodParameters.NONE.lower();
    double upper = MethodParameters.NONE.upper();
    if (root.get("box").present()) {
      List<CaseField> ends = root.get("box").items(2, "end");
      lower = ends.getFirst().numberOr(lower);
      upper = ends.getLast().numberOr(upper);
    }
    return new MethodParameters(
        fieldOf(DAMPING).map(CaseField::notNegative).orElse(Double.NaN),
        rounds.present() ? rounds.whole(1, MOST_MIXING_ROUNDS) : 1,
        root.get("l1").numberOr(0),
        lower,
        upper,
        chebyshev(),
        fieldOf(CONSENSUS_STEP).map(CaseField::fraction).orElse(Double.NaN),
        compressor());
  }

  /** Empty if the method does not take it. The keys that other methods use for it are refused. */
  private Optional<CaseField> fieldOf(Setting setting) {
    List<String> keys =
        Stream.concat(Stream.of(setting.usualKey), setting.ownKeys.values().stream().sorted())
            .toList();
    if (!method.takes(setting.feature)) {
      keys.forEach(key -> root.get(key).requireAbsent(method.id() + " does not take it"));
      return Optional.empty();
    }
    String own = setting.keyOf(method);
    keys.stream().filter(key -> !key.equals(own)).forEach(key -> refuseFor(setting, root.get(key)));
    return Optional.of(root.get(own));
  }

  private void refuseFor(Setting taken, CaseField field) {
    field.requireAbsent(method.id() + " takes '" + taken.keyOf(method) + "' instead");
  }

  /** For [−ρ, ρ], as other libraries have it, and not for both ends of the spectrum. */
  private Polynomial chebyshev() {
    CaseField rounds = root.get("chebyshevRounds");
    if (!rounds.present() && !method.needsFastMixing()) {
      return Polynomial.NONE;
    }
    double rho = network.get().rho();
    return new Polynomial(rounds.whole(1, MOST_CHEBYSHEV_ROUNDS), -rho, rho);
  }

  private Compressor compressor() {
    CaseField top = root.get("topK");
    CaseField bits = root.get("quantizeBits");
    if (!method.takes(Feature.COMPRESSION)) {
      top.requireFeature(method, Feature.COMPRESSION);
      bits.requireFeature(method, Feature.COMPRESSION);
      return Compressor.NONE;
    }
    if (bits.present()) {
      top.requireAbsent("'quantizeBits' is given");
      return new Compressor.Quantize(bits.whole(2, MOST_BITS));
    }
    top.require(top.present(), "given, unless 'quantizeBits' is");
    return new Compressor.Top(top.whole(1, width));
  }
}
