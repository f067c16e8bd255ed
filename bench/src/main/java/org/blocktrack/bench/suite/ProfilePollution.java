package org.blocktrack.bench.suite;

import static java.lang.foreign.ValueLayout.JAVA_FLOAT;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import jdk.incubator.vector.FloatVector;
import org.blocktrack.Engine;
import org.blocktrack.Objective;
import org.blocktrack.Precision;
import org.blocktrack.Samples;
import org.blocktrack.Solver;
import org.blocktrack.Storage;
import org.blocktrack.TrackingPass;
import org.blocktrack.bench.harness.Calibration;
import org.blocktrack.bench.workload.DataCache;
import org.blocktrack.bench.workload.DataSpec;
import org.blocktrack.bench.workload.Internals;
import org.blocktrack.bench.workload.Workload;

/** Fills the JIT's type profiles as a busy host would. */
final class ProfilePollution {
  private static final int ROWS = 100;
  private static final int FEATURES = 96;

  private ProfilePollution() {}

  static void run() {
    List<Solver> solvers = new ArrayList<>();
    try (DataCache cache = new DataCache();
        Arena confined = Arena.ofConfined()) {
      Workload small = Workload.dense(5, FEATURES, ROWS, 3).withBatch(12);
      DataSpec.Logistic pixels = new DataSpec.Pixels(ROWS, FEATURES);
      MemorySegment mapped = mapped(confined, cache.samples(small.data()));
      Samples hosted =
          Samples.dense(
              mapped,
              Storage.FLOAT,
              FEATURES,
              Internals.rows(cache.samples(pixels)).labels().values());
      for (Precision precision : Precision.values()) {
        Workload workload = small.in(precision);
        for (Storage storage : Storage.values()) {
          solvers.add(workload.over(new DataSpec.Stored(pixels, storage)).build(cache));
        }
        for (Engine engine : List.of(Engine.EAGER, Engine.DEFERRED)) {
          solvers.add(Workload.sparse(5, 999, ROWS, 8, 9).in(precision).on(engine).build(cache));
        }
        solvers.add(workload.build(Objective.logistic(hosted, Workload.MU), FEATURES));
      }
      List<MemorySegment> kinds =
          List.of(
              MemorySegment.ofArray(new float[FEATURES]),
              MemorySegment.ofArray(new byte[FEATURES * Float.BYTES]),
              mapped.asSlice(0, FEATURES * Float.BYTES),
              confined.allocate(JAVA_FLOAT, FEATURES));
      MemorySegment[] matrices = new MemorySegment[3];
      Arrays.setAll(matrices, _ -> confined.allocate(JAVA_FLOAT, (long) small.agents() * FEATURES));
      try (TrackingPass pass =
          TrackingPass.over(small.network(), Precision.FLOAT, FEATURES, matrices[0], matrices[1])) {
        Calibration.warmUp(
            List.of(
                () -> {
                  kinds.forEach(ProfilePollution::rewrite);
                  solvers.forEach(Solver::step);
                  pass.apply(matrices[2], matrices[2], small.step());
                }));
      }
      solvers.forEach(Solver::close);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static MemorySegment mapped(Arena arena, Samples samples) throws IOException {
    MemorySegment values = Internals.rows(samples).values();
    try (FileChannel file =
        FileChannel.open(
            Files.createTempFile("blocktrack-rows", ""),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      return file.map(FileChannel.MapMode.READ_WRITE, 0, values.byteSize(), arena).copyFrom(values);
    }
  }

  /** Reads and writes a segment through the JDK code that the kernel uses too. */
  private static void rewrite(MemorySegment floats) {
    var species = FloatVector.SPECIES_PREFERRED;
    ByteOrder order = ByteOrder.nativeOrder();
    for (long at = 0;
        at + species.vectorByteSize() <= floats.byteSize();
        at += species.vectorByteSize()) {
      FloatVector.fromMemorySegment(species, floats, at, order)
          .intoMemorySegment(floats, at, order);
      floats.set(
          ValueLayout.JAVA_FLOAT_UNALIGNED, at, floats.get(ValueLayout.JAVA_FLOAT_UNALIGNED, at));
    }
  }
}
