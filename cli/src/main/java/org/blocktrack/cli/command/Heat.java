package org.blocktrack.cli.command;

import java.util.List;
import java.util.Map;
import org.blocktrack.cli.data.network.Topology;

/**
 * The runs of a comparison that share one problem.
 *
 * @param values of the varied options that make this problem
 * @param facts and JSON keys describe it, since its data have been freed
 * @param warnings on the best model
 */
record Heat(
    Map<String, String> values,
    Map<String, String> facts,
    Map<String, Object> json,
    Map<String, String> warnings,
    Topology topology,
    List<Trials> entrants,
    OptimumSearch.Finding finding) {}
