package org.blocktrack.bench.peer;

import java.lang.foreign.Arena;
import java.util.Optional;
import org.blocktrack.Precision;
import org.blocktrack.bench.harness.TimedStep;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.Workload;

/** The peers, and what each needs. */
public enum PeerKind {
  NUMPY("NumPy"),
  OPENBLAS("OpenBLAS"),
  VECTOR_BLAS("VectorBLAS"),
  JAVA("plain Java"),
  C("fused C");

  private final String title;

  PeerKind(String title) {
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
  public Peer create(PeerInput input, Arena arena) {
    return switch (this) {
      case NUMPY -> new NumpyPeer(input);
      case OPENBLAS -> new BlasPeer(input, floats -> new OpenBlas(arena, floats));
      case VECTOR_BLAS -> new BlasPeer(input, NetlibBlas::new);
      case JAVA -> new ArrayPeer(input);
      case C -> new FusedC(input, arena);
    };
  }

  /** Checks it against the kernel on this very workload, and gives it its best settings. */
  public TimedStep open(Workload workload, DataCache cache) {
    PeerInput input = PeerInput.of(workload, cache);
    Peer peer = create(input, cache.arena());
    PeerCheck.require(peer, input, cache);
    RandomChoices choices = new RandomChoices(input);
    return TimedStep.of(() -> peer.step(choices.next()))
        .withRelease(peer::close)
        .withBytesMoved(workload.rowBytes(cache) + workload.stateBytes(cache))
        .withNote("%s", peer.tune(choices));
  }

  /** The limit: a C loop that draws the same dense rows and only adds them up. */
  public static TimedStep reading(Workload workload, DataCache cache) {
    PeerInput input = PeerInput.of(workload, cache);
    FusedC reader = new FusedC(input, cache.arena());
    RandomChoices choices = new RandomChoices(input);
    Runnable read = () -> reader.read(choices.next());
    return TimedStep.of(read)
        .withBytesMoved(workload.rowBytes(cache))
        .withNote("%s", reader.tune(read));
  }
}
