package org.blocktrack.bench.rig;

/**
 * What a contender reports besides its time.
 *
 * @param bytes the memory that a step must read and write, or 0 where that has no plain meaning
 * @param memory the resident bytes that it took, or 0 if they were not measured
 * @param timed false if it could not do its job, so that its time means nothing
 */
public record Facts(double bytes, double memory, String note, boolean timed) {}
