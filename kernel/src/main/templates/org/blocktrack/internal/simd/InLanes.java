package org.blocktrack.internal.simd;

/**
 * Marks a loop whose result depends on the number of lanes, such as a sum along a row. Its plain
 * form makes one pass for each lane. No lane may read what another writes.
 */
@interface InLanes {}
