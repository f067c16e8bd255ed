package org.blocktrack.internal.simd;

/**
 * Marks a loop that was measured to gain if C2 moves its bounds checks out and unrolls it. That
 * makes a loop slower to enter and takes registers, so the build hides the others' counters from
 * C2.
 */
@interface Counted {}
