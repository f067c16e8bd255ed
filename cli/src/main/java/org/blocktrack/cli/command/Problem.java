package org.blocktrack.cli.command;

import java.util.LinkedHashMap;
import java.util.Map;
import org.blocktrack.Backend;
import org.blocktrack.Objective;
import org.blocktrack.cli.data.Dataset;
import org.blocktrack.cli.data.network.Topology;

/** Loaded data on a network. Closing it frees the data. */
record Problem(
    Dataset dataset, Topology topology, Objective objective, double mu, String description)
    implements AutoCloseable {
  /** How the input was read, for people. */
  Map<String, String> facts() {
    Map<String, String> facts = new LinkedHashMap<>();
    facts.put("Data", String.join("\n", dataset.summary().lines()));
    facts.put("Problem", description);
    facts.put("Network", topology.description());
    facts.put("Backend", Backend.current().toString());
    return facts;
  }

  Map<String, Object> json() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("rows", dataset.summary().rows());
    json.put("skippedRows", dataset.summary().skippedRows());
    json.put("features", dataset.samples().features());
    json.put("mu", mu);
    json.put("agents", topology.network().agents());
    topology.edges().ifPresent(count -> json.put("edges", count));
    json.put("rho", topology.network().rho());
    json.put("backend", Backend.current().name());
    return json;
  }

  @Override
  public void close() {
    dataset.close();
  }
}
