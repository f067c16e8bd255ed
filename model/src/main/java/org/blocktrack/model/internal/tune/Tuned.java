package org.blocktrack.model.internal.tune;

import java.util.List;
import org.blocktrack.model.internal.fit.Task;

/**
 * What a cross-validation found.
 *
 * @param task on all rows, with the strengths of the best point
 */
public record Tuned(
    Plan plan, Task task, List<PathPoint> path, PathPoint best, List<String> warnings) {}
