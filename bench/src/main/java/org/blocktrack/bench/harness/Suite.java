package org.blocktrack.bench.harness;

import java.util.List;

/**
 * One table.
 *
 * @param note what a reader needs to know about its rows
 * @param forks how many JVMs each group gets in a full run
 * @param rounds how many turns each row gets in each of them
 */
public record Suite(
    String name, String title, String note, int forks, int rounds, List<RowGroup> groups) {}
