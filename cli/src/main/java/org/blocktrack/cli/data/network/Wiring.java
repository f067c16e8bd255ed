package org.blocktrack.cli.data.network;

import java.util.function.Supplier;

/**
 * The links of a network, for a picture of it.
 *
 * @param family the name given to {@code --graph}, or empty for a file
 * @param period in how many parts the links take turns
 * @param listeners works out who hears each agent in any turn, in ascending order
 */
public record Wiring(String family, int period, Supplier<int[][]> listeners) {}
