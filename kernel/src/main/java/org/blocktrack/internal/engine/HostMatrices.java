package org.blocktrack.internal.engine;

import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.blocktrack.internal.Require;
import org.blocktrack.internal.exchange.SingleProcess;
import org.blocktrack.internal.graph.Links;
import org.blocktrack.internal.graph.Topology;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.NativeMemory;
import org.blocktrack.internal.simd.Direct;
import org.jspecify.annotations.Nullable;

/** The shape of a host's m × n matrices, and the resources of a pass over them. */
public final class HostMatrices {
  private final Element element;
  private final int agents;
  private final int features;
  private final List<MemorySegment> confined = new ArrayList<>();
  private @Nullable Resources resources;

  public HostMatrices(Element element, int agents, int features) {
    this.element = element;
    this.agents = agents;
    this.features = Require.atLeast(1, features, "The number of features");
  }

  public static Links weightsOf(Topology network) {
    Require.that(
        network.rounds().size() == 1,
        "A pass needs a fixed network. Make one pass for each set of weights.");
    return network.rounds().getFirst();
  }

  public MemorySegment checked(MemorySegment matrix, String name, boolean written) {
    Require.that(!written || !matrix.isReadOnly(), "The rows of " + name + " must be writable.");
    return NativeMemory.ofHost(
        matrix, (long) agents * features * element.bytes(), "The rows of " + name);
  }

  /**
   * For a pass that calls none of the host's code. Only the calling thread could then close a
   * confined arena, so one check in {@link #requireOpen} spares the loops theirs.
   */
  public MemorySegment checkedOnceACall(MemorySegment matrix, String name, boolean written) {
    MemorySegment checked = checked(matrix, name, written);
    if (Direct.isUnconfined(checked)) {
      return checked;
    }
    confined.add(checked);
    return NativeMemory.unchecked(checked);
  }

  public static boolean isDirect(MemorySegment matrix) {
    return Direct.canSlice(matrix) && Direct.isUnconfined(matrix);
  }

  public Resources open() {
    resources = Resources.open(element, 1, SingleProcess.INSTANCE, agents, features);
    return resources;
  }

  public MemorySegment[] rowsOf(MemorySegment matrix) {
    long bytes = matrix.byteSize() / agents;
    MemorySegment[] rows = new MemorySegment[agents];
    Arrays.setAll(rows, agent -> matrix.asSlice(agent * bytes, bytes));
    return rows;
  }

  public void requireOpen() {
    if (resources == null) {
      throw new IllegalStateException("The pass is closed.");
    }
    // This throws if the arena is closed, or belongs to another thread.
    confined.forEach(matrix -> matrix.get(ValueLayout.JAVA_BYTE, 0));
  }

  public void close() {
    if (resources != null) {
      resources.close();
      resources = null;
    }
  }
}
