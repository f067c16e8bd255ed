package org.blocktrack.internal.simd;

/** Marks a scalar helper of a loop, which the build expands as it does those that take vectors. */
@interface Expanded {}
