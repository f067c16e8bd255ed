package org.blocktrack.cli.data.network;

import java.util.List;
import java.util.OptionalInt;
import org.blocktrack.Network;

/**
 * A network, with how it was read.
 *
 * @param description one line for the summary
 * @param names the node of each agent, where a graph file named them; else empty
 * @param edges their number, where a graph file listed them
 * @param warnings what the user should check, for standard error
 */
public record Topology(
    Network network,
    String description,
    List<String> names,
    OptionalInt edges,
    List<String> warnings,
    Wiring wiring) {}
