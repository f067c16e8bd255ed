package org.blocktrack.spark;

import java.io.Serializable;
import java.util.Locale;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.blocktrack.Method;
import org.blocktrack.Network;

/**
 * What the tasks need to know of an estimator.
 *
 * @param family the loss, or for {@code AUTO} that which suits the classes
 * @param classes those that the label's metadata declares, or 0
 * @param regParam λ
 * @param elasticNet the L1 term's share of it
 * @param intercept whether there is a free one
 * @param standardizes whether the penalty is on scaled weights
 * @param plainDeviationsUpTo the most features for which MLlib's deviations have no correction for
 *     bias
 * @param maxIter Newton's steps, or else passes
 * @param tol the gap's share of the objective
 * @param method its id
 * @param graph its name
 */
record Settings(
    Family family,
    int classes,
    double regParam,
    double elasticNet,
    boolean intercept,
    boolean standardizes,
    int plainDeviationsUpTo,
    int maxIter,
    double tol,
    String method,
    String graph)
    implements Serializable {
  static final String AUTO = "auto";
  private static final String GRAPHS = "auto, exponential, ring, complete, path, star or grid";

  enum Family {
    AUTO,
    BINOMIAL,
    MULTINOMIAL,
    GAUSSIAN
  }

  Settings {
    Method _ = Method.of(method);
    Network _ = network(graph, 2);
  }

  boolean classifies() {
    return family != Family.GAUSSIAN;
  }

  Network network(int agents) {
    return network(graph, agents);
  }

  private static Network network(String graph, int agents) {
    return switch (graph.toLowerCase(Locale.ROOT)) {
      case AUTO, "exponential" -> Network.exponential(agents);
      case "ring" -> Network.ring(agents);
      case "complete" -> Network.complete(agents);
      case "path" -> Network.path(agents);
      case "star" -> Network.star(agents);
      case "grid" -> Network.grid(agents);
      default ->
          throw new IllegalArgumentException(
              "There is no graph '" + graph + "'. Use " + GRAPHS + ".");
    };
  }

  /** A parameter is made on demand, since MLlib's constructor asks for it before ours has run. */
  static Param<String> method(Params owner) {
    return new Param<>(owner, "method", "Blocktrack's method, such as auto, newton or drbsgt");
  }

  static Param<String> graph(Params owner) {
    return new Param<>(owner, "graph", "which tasks talk: " + GRAPHS);
  }

  static void refuse(boolean asked, String what) {
    if (asked) {
      throw new IllegalArgumentException(
          "Blocktrack does not support " + what + ". Leave it unset, or use MLlib's estimator.");
    }
  }
}
