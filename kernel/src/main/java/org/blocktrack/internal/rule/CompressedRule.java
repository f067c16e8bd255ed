package org.blocktrack.internal.rule;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.blocktrack.internal.compression.Compressor;
import org.blocktrack.internal.engine.CompressedRows;
import org.blocktrack.internal.engine.SharedRows;
import org.blocktrack.internal.memory.Archive;

/** A rule whose agents send only compressed corrections to estimates of their rows. */
public abstract class CompressedRule extends Rule {
  protected final double consensusStep;
  private final Parts parts;
  private final Compressor compressor;
  private final List<CompressedRows> estimates = new ArrayList<>();

  protected CompressedRule(Parts parts) {
    super(parts);
    this.parts = parts;
    consensusStep = parts.messaging().consensusStep();
    compressor = Objects.requireNonNull(parts.messaging().compressor());
  }

  protected final CompressedRows estimateOf(SharedRows matrix) {
    estimates.add(
        new CompressedRows(resources, links(0), compressor, matrix, parts.draws()::stream));
    return estimates.getLast();
  }

  /** estimate += Q(its matrix − estimate). */
  protected final void send(long k, CompressedRows estimate) {
    estimate.send();
    countNumbers((double) carrying(k) * compressor.numbers(n));
  }

  @Override
  public final double bytesSent() {
    return numbersSent() / compressor.numbers(n) * estimates.getFirst().packetBytes();
  }

  @Override
  public final void quiesce() {
    estimates.forEach(CompressedRows::receive);
  }

  @Override
  public final void persist(Archive archive) {
    super.persist(archive);
    estimates.forEach(estimate -> estimate.persist(archive));
  }
}
