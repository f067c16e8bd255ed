package org.blocktrack.cli.data.network;

import org.blocktrack.Network;

/**
 * The links of a network, for a picture of it.
 *
 * @param family the name given to {@code --graph}, or empty for a file
 * @param period in how many parts the links take turns
 * @param whole with all its links at once
 */
public record Wiring(String family, int period, Network whole) {}
