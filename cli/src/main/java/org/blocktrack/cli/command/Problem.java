package org.blocktrack.cli.command;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.blocktrack.Backend;
import org.blocktrack.cli.data.network.Topology;
import org.blocktrack.model.internal.data.ClassList;
import org.blocktrack.model.internal.data.Dataset;
import org.blocktrack.model.internal.fit.Task;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.text.MessageText;

/** A task on a network. Closing it frees the data. */
record Problem(Task task, Topology topology, String description) implements AutoCloseable {
  Dataset dataset() {
    return task.dataset();
  }

  /**
   * With an L1 term, puts the count of weights that are not 0 in the JSON and returns it in words.
   */
  Optional<String> countNonzero(double[] weights, Map<String, Object> json) {
    if (task.penalty().l1() == 0) {
      return Optional.empty();
    }
    long nonzero = Arrays.stream(weights).filter(weight -> weight != 0).count();
    json.put("nonzeroWeights", nonzero);
    return Optional.of(MessageText.number(nonzero) + " of " + MessageText.number(weights.length));
  }

  /** How the input was read, for people. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Data", String.join("\n", dataset().summary().lines()));
    facts.put("Problem", description);
    facts.put("Network", topology.description());
    facts.put("Backend", Backend.current().toString());
    return facts;
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rows", dataset().summary().rows());
    json.put("skippedRows", dataset().summary().skippedRows());
    json.put("features", dataset().samples().features());
    if (dataset().preprocessing().labels() instanceof ClassList classes) {
      json.put("classes", classes.names().size());
      json.put("classLabels", classes.names().stream().map(Label::plain).toList());
    }
    json.put("mu", task.penalty().mu());
    json.put("l1", task.penalty().l1());
    json.put("agents", topology.network().agents());
    if (!dataset().shards().parts().isEmpty()) {
      json.put("agentRows", dataset().shards().parts());
    }
    topology.edges().ifPresent(count -> json.put("edges", count));
    json.put("rho", topology.network().rho());
    json.put("backend", Backend.current().name());
    return json;
  }

  @Override
  public void close() {
    dataset().close();
  }
}
