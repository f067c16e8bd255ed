package org.blocktrack.cli.data;

import java.util.List;

/**
 * How the input was read.
 *
 * @param rows the rows of the whole data set, over all ranks
 * @param lines the account for the summary, one fact a line
 * @param warnings what the user should check, for standard error
 */
public record Account(
    String format, long rows, long skippedRows, List<String> lines, List<String> warnings) {}
