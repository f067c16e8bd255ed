package org.blocktrack.internal.exchange;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.internal.memory.Element;
import org.blocktrack.internal.memory.MemoryBudget;
import org.jspecify.annotations.Nullable;

/** Exchange over a private copy of MPI_COMM_WORLD, so that the host's messages stay apart. */
public final class MpiExchange implements Exchange {
  private static final int FUNNELED = 1;
  private static final int SERIALIZED = 2;
  private static final int GATHERING = -1;
  private static final int LEAVING = -2;
  private static final long LONG_WAIT_NANOS = 1_000_000_000;
  private static final long PAUSE_NANOS = 200_000_000;
  private static final int LARGEST_SUM = 1 << 27;

  /** MPI promises tags up to this. */
  private static final int LARGEST_TAG = 32767;

  private final Arena arena = Arena.ofAuto();
  private final MemorySegment flag = arena.allocate(JAVA_LONG);
  private final MemorySegment request = arena.allocate(JAVA_LONG);

  private final Thread owner = Thread.currentThread();
  private final boolean started;
  private final long world;
  private final int rank;
  private final int size;
  private final List<Neighbours> transfers = new ArrayList<>();
  private final RollCall roll;
  private @Nullable Wire wire;
  private long transfersMade;
  private long transfersStarted;
  private boolean closed;

  /** Initialises MPI unless the host already has. Collective. */
  public MpiExchange() {
    // Fails here with its own message, not inside the static initialiser of Mpi.
    MpiLibrary library = MpiLibrary.get();
    if (ask("MPI_Finalized") != 0) {
      throw new IllegalStateException(
          "MPI has been finalised and cannot start again. Do all the work in one job.");
    }
    started = ask("MPI_Initialized") == 0;
    if (started) {
      Mpi.call("MPI_Init_thread", "ppip", 0L, 0L, FUNNELED, flag);
    }
    checkThreadLevel();
    Mpi.call("MPI_Comm_dup", "hp", Mpi.WORLD, request);
    world = library.openMpi() ? request.get(JAVA_LONG, 0) : request.get(JAVA_INT, 0);
    Mpi.call("MPI_Comm_set_errhandler", "hh", world, Mpi.ERRORS_RETURN);
    Mpi.call("MPI_Comm_rank", "hp", world, flag);
    rank = flag.get(JAVA_INT, 0);
    Mpi.call("MPI_Comm_size", "hp", world, flag);
    size = flag.get(JAVA_INT, 0);
    Optional<String> peers = Launcher.CURRENT.signOfPeers();
    if (size == 1 && peers.isPresent()) {
      throw new IllegalArgumentException(
          "The launcher started several ranks ("
              + peers.get()
              + "), but the MPI library sees 1: they come from different MPIs. Use the mpirun that"
              + " belongs to the library, or set BLOCKTRACK_MPI_LIBRARY to the launcher's.");
    }
    roll = new RollCall(arena, world, size);
    MemoryBudget.shareAmong(this::allGather);
  }

  /** A JVM always has other threads, which the lowest level does not allow. */
  private void checkThreadLevel() {
    int level = ask("MPI_Query_thread");
    if (level < SERIALIZED && ask("MPI_Is_thread_main") == 0) {
      throw new IllegalStateException(
          "MPI was initialised on another thread, and its thread level allows no other. Run the job"
              + " on that thread, or initialise MPI with MPI_THREAD_SERIALIZED.");
    }
    if (level < FUNNELED) {
      System.getLogger("org.blocktrack")
          .log(
              System.Logger.Level.WARNING,
              "MPI grants only MPI_THREAD_SINGLE, and a JVM has more threads. "
                  + (started
                      ? "Use an MPI that was built with thread support."
                      : "Initialise it with MPI_Init_thread and MPI_THREAD_FUNNELED."));
    }
  }

  private int ask(String query) {
    Mpi.call(query, "p", flag);
    return flag.get(JAVA_INT, 0);
  }

  @Override
  public int rank() {
    return rank;
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Transfer connect(List<Message> sends, List<Message> receives, Element element) {
    transfers.removeIf(Neighbours::isAbandoned);
    transfers.add(new Neighbours(sends, receives, element));
    return transfers.getLast();
  }

  @Override
  public void sum(MemorySegment doubles, long count) {
    callTheRoll((int) (count % Character.MAX_VALUE));
    reduce(doubles, count);
  }

  private void callTheRoll(int kind) {
    checkUsable();
    roll.answer(kind, transfersStarted);
  }

  private void reduce(MemorySegment doubles, long count) {
    for (long from = 0; from < count; from += LARGEST_SUM) {
      int part = (int) Math.min(LARGEST_SUM, count - from);
      Mpi.startSum(doubles.address() + from * Double.BYTES, part, world, request.address());
      Mpi.await(1, request, flag);
    }
  }

  @Override
  public List<byte[]> allGather(byte[] mine) {
    callTheRoll(GATHERING);
    try (Arena temporary = Arena.ofConfined()) {
      MemorySegment lengths = temporary.allocate(JAVA_DOUBLE, size);
      lengths.setAtIndex(JAVA_DOUBLE, rank, mine.length);
      reduce(lengths, size);
      int[] counts =
          Arrays.stream(lengths.toArray(JAVA_DOUBLE)).mapToInt(length -> (int) length).toArray();
      int[] starts = new int[size + 1];
      for (int peer = 0; peer < size; peer++) {
        starts[peer + 1] = Math.addExact(starts[peer], counts[peer]);
      }
      MemorySegment all = temporary.allocate(starts[size] + 1L);
      Mpi.call(
          "MPI_Iallgatherv",
          "pihppphhp",
          temporary.allocateFrom(JAVA_BYTE, mine),
          mine.length,
          Mpi.BYTE,
          all,
          temporary.allocateFrom(JAVA_INT, counts),
          temporary.allocateFrom(JAVA_INT, starts),
          Mpi.BYTE,
          world,
          request);
      Mpi.await(1, request, flag);
      return IntStream.range(0, size)
          .mapToObj(peer -> all.asSlice(starts[peer], counts[peer]).toArray(JAVA_BYTE))
          .toList();
    }
  }

  /** Single messages between ranks, apart from all others. */
  public Wire wire() {
    if (wire == null) {
      wire = new MpiWire(arena, world, LARGEST_TAG, this::checkUsable).between(rank, size);
    }
    return wire;
  }

  /** Ends every rank of the job with this exit status. */
  public void abort(int status) {
    // MPICH's launcher can lose what a rank prints just before it aborts.
    pauseUnderMpich();
    Mpi.call("MPI_Abort", "hi", Mpi.WORLD, status);
  }

  /** Finalises MPI if this object initialised it. Collective. */
  public void close() {
    // A solver that outlives its job must find nothing under way when it is closed.
    transfers.forEach(Transfer::await);
    callTheRoll(LEAVING);
    closed = true;
    MemoryBudget.stopSharing();
    if (Mpi.LIBRARY.openMpi()) {
      request.set(JAVA_LONG, 0, world);
    } else {
      request.set(JAVA_INT, 0, (int) world);
    }
    Mpi.call("MPI_Comm_free", "p", request);
    if (started) {
      // MPICH over UCX's TCP hangs in MPI_Finalize if a rank answers another's farewell from within
      // its last collective: the other then stops listening. So all get time to leave it.
      pauseUnderMpich();
      Mpi.call("MPI_Finalize", "");
    }
  }

  private void pauseUnderMpich() {
    long end = System.nanoTime() + (size > 1 && !Mpi.LIBRARY.openMpi() ? PAUSE_NANOS : 0);
    while (end - System.nanoTime() > 0) {
      LockSupport.parkNanos(end - System.nanoTime());
    }
  }

  private void checkUsable() {
    if (closed || !Thread.currentThread().equals(owner)) {
      throw new IllegalStateException(
          "A cluster can be used only inside its job, on the thread that runs the job.");
    }
  }

  private final class Neighbours implements Transfer {
    private final Message[] messages;
    private final int receiving;
    private final Element element;
    private final int tag = (int) (transfersMade++ % LARGEST_TAG);
    private final MemorySegment requests;
    private int underWay;

    Neighbours(List<Message> sends, List<Message> receives, Element element) {
      messages = Stream.concat(receives.stream(), sends.stream()).toArray(Message[]::new);
      receiving = receives.size();
      this.element = element;
      requests = Arena.ofAuto().allocate(JAVA_LONG, messages.length + 1L);
    }

    /** Its solver has been closed, or has changed its problem. */
    boolean isAbandoned() {
      return underWay == 0 && Stream.of(messages).noneMatch(each -> each.row.scope().isAlive());
    }

    @Override
    public void start() {
      await();
      checkUsable();
      long type =
          element == Element.FLOAT ? Mpi.FLOAT : element == Element.DOUBLE ? Mpi.DOUBLE : Mpi.BYTE;
      for (int i = 0; i < messages.length; i++) {
        Message message = messages[i];
        if (message.bytes > 0) {
          int count = Math.toIntExact(message.bytes / element.bytes());
          long slot = requests.address() + (long) underWay++ * Mpi.LIBRARY.handleBytes();
          Mpi.post(
              i >= receiving,
              message.row.address() + message.from,
              count,
              type,
              message.peer,
              tag,
              world,
              slot);
        }
      }
      transfersStarted++;
    }

    @Override
    @SuppressWarnings("ThreadPriorityCheck")
    public void await() {
      if (underWay > 0) {
        checkUsable();
        long since = System.nanoTime();
        while (!Mpi.test(underWay, requests, flag)) {
          Thread.yield();
          if (System.nanoTime() - since > LONG_WAIT_NANOS) {
            roll.answerAbsent(transfersStarted);
            since = System.nanoTime();
          }
        }
        underWay = 0;
      }
    }
  }
}
