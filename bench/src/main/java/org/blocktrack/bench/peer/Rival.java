package org.blocktrack.bench.peer;

import java.lang.foreign.Arena;
import java.util.Optional;
import org.blocktrack.Precision;
import org.blocktrack.bench.harness.Contender;
import org.blocktrack.bench.workload.DataStore;
import org.blocktrack.bench.workload.Workload;

/** The peers, and what each needs. */
public enum Rival {
  NUMPY("NumPy"),
  OPENBLAS("OpenBLAS"),
  VECTOR_BLAS("VectorBLAS"),
  JAVA("plain Java"),
  C("fused C");

  private final String title;

  Rival(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }

  public boolean takes(Precision precision) {
    return precision == Precision.FLOAT || this == NUMPY || this == C;
  }

  public Optional<String> missing() {
    return switch (this) {
      case NUMPY -> NumpyPeer.missing();
      case OPENBLAS -> OpenBlas.missing();
      case C -> CLibrary.missing();
      case VECTOR_BLAS, JAVA -> Optional.empty();
    };
  }

  /** Its memory lives as long as the arena. */
  public Peer create(Task task, Arena arena) {
    return switch (this) {
      case NUMPY -> new NumpyPeer(task);
      case OPENBLAS -> new BlasPeer(task, floats -> new OpenBlas(arena, floats));
      case VECTOR_BLAS -> new BlasPeer(task, NetlibBlas::new);
      case JAVA -> new ArrayPeer(task);
      case C -> new FusedC(task, arena);
    };
  }

  /** Checks it against the kernel on this very workload, and gives it its best settings. */
  public Contender open(Workload workload, DataStore store) {
    Task task = Task.of(workload, store);
    Peer peer = create(task, store.arena());
    Agreement.require(peer, task, store);
    Draw draw = new Draw(task);
    return Contender.of(() -> peer.step(draw.next()))
        .releasing(peer::close)
        .moving(workload.rowBytes(store) + workload.stateBytes(store))
        .noting("%s", peer.tune(draw));
  }

  /** The limit: a C loop that draws the same dense rows and only adds them up. */
  public static Contender reading(Workload workload, DataStore store) {
    Task task = Task.of(workload, store);
    FusedC reader = new FusedC(task, store.arena());
    Draw draw = new Draw(task);
    Runnable read = () -> reader.read(draw.next());
    return Contender.of(read).moving(workload.rowBytes(store)).noting("%s", reader.tune(read));
  }
}
