package org.blocktrack.internal.exchange;

import java.lang.foreign.MemorySegment;
import java.util.List;
import org.blocktrack.internal.memory.Element;

/** The exchange of a process that has no peers. */
public enum SingleProcess implements Exchange, Exchange.Transfer {
  INSTANCE;

  @Override
  public int rank() {
    return 0;
  }

  @Override
  public int size() {
    return 1;
  }

  @Override
  public Transfer connect(List<Message> sends, List<Message> receives, Element element) {
    return this;
  }

  @Override
  public void sum(MemorySegment doubles, long count) {}

  @Override
  public List<byte[]> allGather(byte[] mine) {
    return List.of(mine.clone());
  }

  @Override
  public double sum(double mine) {
    return mine;
  }

  @Override
  public double[] sum(double[] mine) {
    return mine.clone();
  }

  @Override
  public double max(double mine) {
    return mine;
  }

  @Override
  public void start() {}

  @Override
  public void await() {}
}
