package org.blocktrack.internal.gradient;

import org.blocktrack.internal.memory.Rows;

/**
 * f_i(x) = (1/N) Σ loss(u·x, v) + (μ/2m)|x|², over agent i's rows.
 *
 * @param totalRows N, over all ranks
 */
public record LinearModel(Rows data, Loss loss, double mu, Shards shards, double totalRows) {}
