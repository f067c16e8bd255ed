package org.blocktrack.model.internal.data;

import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Which of a file's rows belong to this process's agents, and to which of them. */
public final class Shards {
  private final IntUnaryOperator ownerOfRow;
  private final int rows;
  private final int firstAgent;
  private final int[] sizes;
  private final boolean inOrder;
  private final List<Part> parts;

  /** Owners are numbered over all processes. */
  Shards(
      IntUnaryOperator ownerOfRow,
      int rows,
      int firstAgent,
      int agents,
      boolean inOrder,
      List<Part> parts) {
    this.parts = parts;
    this.ownerOfRow = ownerOfRow;
    this.rows = rows;
    this.firstAgent = firstAgent;
    this.inOrder = inOrder;
    sizes = new int[agents];
    keptRows().forEach(row -> sizes[ownerOfRow.applyAsInt(row) - firstAgent]++);
  }

  static Shards whole(int rows) {
    return new Shards(_ -> 0, rows, 0, 1, true, List.of());
  }

  boolean keeps(int row) {
    int local = row < rows ? ownerOfRow.applyAsInt(row) - firstAgent : -1;
    return local >= 0 && local < sizes.length;
  }

  IntStream keptRows() {
    return IntStream.range(0, rows).filter(this::keeps);
  }

  int keptCount() {
    return IntStream.of(sizes).sum();
  }

  int fileRows() {
    return rows;
  }

  /** What each of all the agents is, if they are files or the values of a column. */
  public List<Part> parts() {
    return parts;
  }

  public int firstAgent() {
    return firstAgent;
  }

  public int[] sizes() {
    return sizes.clone();
  }

  public int[] owners() {
    return keptRows().map(ownerOfRow).toArray();
  }

  /** Whether each agent's rows lie together, so that their counts say everything. */
  boolean inOrder() {
    return inOrder;
  }
}
