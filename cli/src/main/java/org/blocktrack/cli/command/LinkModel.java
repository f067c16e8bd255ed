package org.blocktrack.cli.command;

import java.util.Locale;
import java.util.function.DoubleBinaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.Ability;
import org.blocktrack.Method;
import org.blocktrack.cli.data.network.Topology;

/** A model of the time that messages would take on links of one latency and bandwidth. */
record LinkModel(String text, double latency, double bytesASecond) {
  static final String KEY = "modelledSeconds";

  private static final String NUMBER = "\\s*((?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d+)?)\\s*";
  private static final Pattern FORM =
      Pattern.compile(NUMBER + "(s|ms|us|µs)\\s*," + NUMBER + "([kKMG]?)(bit|bps|B)(?:/s)?\\s*");

  static LinkModel parse(String text) {
    String wanted =
        "a latency in s, ms or us and a bandwidth in bit or B a second, as in 20ms,10Mbit";
    Matcher parts = FORM.matcher(text);
    Arguments.check("--link", parts.matches(), text, wanted);
    double latency =
        Double.parseDouble(parts.group(1))
            * switch (parts.group(2)) {
              case "s" -> 1;
              case "ms" -> 1e-3;
              default -> 1e-6;
            };
    String prefix = parts.group(4).toUpperCase(Locale.ROOT);
    double bandwidth =
        Double.parseDouble(parts.group(3))
            * Math.pow(1000, prefix.isEmpty() ? 0 : 1 + "KMG".indexOf(prefix))
            / (parts.group(5).equals("B") ? 1 : Byte.SIZE);
    Arguments.check("--link", bandwidth > 0 && Double.isFinite(latency + bandwidth), text, wanted);
    return new LinkModel(text.strip(), latency, bandwidth);
  }

  /** The seconds that so many rounds and bytes of this method would take on this network. */
  DoubleBinaryOperator on(Topology topology, Method method) {
    int period = topology.wiring().period();
    double links =
        IntStream.range(0, period)
                .mapToObj(turn -> topology.network().listeners(turn))
                .flatMap(Stream::of)
                .mapToDouble(listeners -> listeners.length)
                .sum()
            / period;
    double atOnce = method.has(Ability.PARALLEL_LINKS) ? Math.max(1, links) : 1;
    return (rounds, bytes) -> links == 0 ? 0 : rounds * latency + bytes / atOnce / bytesASecond;
  }

  String description() {
    return "a model, and no measurement: this machine's seconds, plus the time on links of "
        + text.replace(",", " and ");
  }
}
