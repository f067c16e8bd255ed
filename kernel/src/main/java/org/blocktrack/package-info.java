/**
 * Decentralized gradient tracking: m agents on a {@link org.blocktrack.Network} minimise f = Σ f_i
 * over x in Rⁿ. Start at {@link org.blocktrack.Solver}.
 *
 * <p>Start the JVM with {@code --add-modules jdk.incubator.vector}, or the slower scalar {@link
 * org.blocktrack.Backend} is used. Agents, rows, blocks and coordinates count from 0. Segments are
 * in the machine's byte order. Bad arguments throw {@link IllegalArgumentException}, with a message
 * that names the cause and the mend. Types are immutable and thread-safe unless they say otherwise.
 * Enums may gain constants in later releases.
 */
@NullMarked
package org.blocktrack;

import org.jspecify.annotations.NullMarked;
