package org.blocktrack.cli.data.network;

import java.util.List;
import org.blocktrack.Network;

/**
 * A network, with how it was read.
 *
 * @param description one line for the summary
 * @param names the node of each agent, where an edge list named them; else empty
 * @param warnings what the user should check, for standard error
 */
public record Topology(
    Network network, String description, List<String> names, List<String> warnings) {}
