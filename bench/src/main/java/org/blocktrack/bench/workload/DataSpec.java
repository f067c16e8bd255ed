package org.blocktrack.bench.workload;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_DOUBLE;
import static java.lang.foreign.ValueLayout.JAVA_FLOAT;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.blocktrack.OffHeap;
import org.blocktrack.Samples;
import org.blocktrack.Storage;
import org.blocktrack.cli.data.Synthetic;
import org.blocktrack.internal.memory.Rows;

/** A recipe for samples. Equal recipes share their memory in a {@link DataCache}. */
public interface DataSpec {
  Samples load(DataCache cache);

  /** Rows with two classes, on which a {@link Workload} can step. */
  interface Logistic extends DataSpec {
    /**
     * About the largest curvature of the mean loss over a batch, from which a stable step follows.
     */
    double smoothness(int batch);
  }

  /** Standard normal entries: dense rows, or sparse ones with so many entries each. */
  record Gaussian(int rows, int features, int entries, Storage storage) implements Logistic {
    @Override
    public Samples load(DataCache cache) {
      return Synthetic.sparse(rows, features, entries).generate(cache.arena(), storage, 1);
    }

    @Override
    public double smoothness(int batch) {
      return Math.pow(1 + Math.sqrt((entries == 0 ? features : entries) / (double) batch), 2) / 4;
    }
  }

  /** Bytes like MNIST's: most are 0, and a tenth of the columns always are. */
  record Pixels(int rows, int features) implements Logistic {
    private static final double INKED = 0.2;

    @Override
    public Samples load(DataCache cache) {
      MemorySegment values = OffHeap.allocate(cache.arena(), (long) rows * features);
      MemorySegment labels = cache.arena().allocate(JAVA_DOUBLE, rows);
      SplittableRandom random = new SplittableRandom(1);
      for (long row = 0; row < rows; row++) {
        labels.setAtIndex(JAVA_DOUBLE, row, random.nextBoolean() ? 1 : -1);
        for (int column = features / 10; column < features; column++) {
          int draw = random.nextInt((int) (256 / INKED));
          values.set(JAVA_BYTE, row * features + column, (byte) (draw < 256 ? draw : 0));
        }
      }
      return Samples.dense(values, Storage.UNSIGNED_BYTE, features, labels).scaled(1 / 255.0);
    }

    @Override
    public double smoothness(int batch) {
      return features * INKED / 12;
    }
  }

  /** The rows of a random symmetric matrix in float, which its diagonal of ones keeps convex. */
  record Symmetric(int size, long seed) implements DataSpec {
    @Override
    public Samples load(DataCache cache) {
      MemorySegment values = OffHeap.allocate(cache.arena(), (long) size * size * Float.BYTES);
      SplittableRandom random = new SplittableRandom(seed);
      for (long row = 0; row < size; row++) {
        for (long column = row; column < size; column++) {
          float entry = row == column ? 1 : random.nextFloat(-1, 1) / size;
          values.setAtIndex(JAVA_FLOAT, row * size + column, entry);
          values.setAtIndex(JAVA_FLOAT, column * size + row, entry);
        }
      }
      MemorySegment labels =
          cache.arena().allocateFrom(JAVA_DOUBLE, random.doubles(size, -1, 1).toArray());
      return Samples.dense(values, Storage.FLOAT, size, labels);
    }
  }

  /**
   * Counts of events, with one level of each factor and an intercept in every row. Later levels are
   * rarer.
   */
  record Counts(int rows, int factors, int levels) implements DataSpec {
    @Override
    public Samples load(DataCache cache) {
      SplittableRandom random = new SplittableRandom(1);
      double[] effects =
          DoubleStream.generate(() -> random.nextGaussian(0, 0.25))
              .limit((long) factors * levels)
              .toArray();
      int[] columns = new int[rows * (factors + 1)];
      double[] labels = new double[rows];
      for (int row = 0, entry = 0; row < rows; row++) {
        double margin = -1;
        for (int factor = 0; factor < factors; factor++) {
          columns[entry] = factor * levels + (int) (levels * Math.pow(random.nextDouble(), 2));
          margin += effects[columns[entry++]];
        }
        columns[entry++] = effects.length;
        for (double time = random.nextExponential();
            time < Math.exp(margin);
            time += random.nextExponential()) {
          labels[row]++;
        }
      }
      Arena arena = cache.arena();
      return Samples.sparse(
          arena.allocateFrom(
              JAVA_LONG, LongStream.rangeClosed(0, rows).map(row -> row * (factors + 1)).toArray()),
          arena.allocateFrom(JAVA_INT, columns),
          arena.allocate(columns.length).fill((byte) 1),
          Storage.UNSIGNED_BYTE,
          effects.length + 1,
          arena.allocateFrom(JAVA_DOUBLE, labels));
    }
  }

  /** The same rows, each with a random one of so many classes. */
  record InClasses(DataSpec source, int classes) implements DataSpec {
    @Override
    public Samples load(DataCache cache) {
      Rows rows = Internals.rows(cache.samples(source));
      MemorySegment labels =
          cache
              .arena()
              .allocateFrom(
                  JAVA_DOUBLE,
                  new SplittableRandom(1)
                      .ints(rows.count(), 0, classes)
                      .asDoubleStream()
                      .toArray());
      Storage storage = Storage.valueOf(rows.element().name());
      Samples samples =
          rows.sparse()
              ? Samples.sparse(
                  rows.starts(), rows.columns(), rows.values(), storage, rows.features(), labels)
              : Samples.dense(rows.values(), storage, rows.features(), labels);
      return samples.scaled(rows.scale());
    }
  }

  /** The same rows, dense and in another type. */
  record Stored(Logistic source, Storage storage) implements Logistic {
    @Override
    public Samples load(DataCache cache) {
      Rows rows = Internals.rows(cache.samples(source));
      long width = rows.features();
      MemorySegment values =
          OffHeap.allocate(cache.arena(), rows.count() * width * storage.bytes());
      for (int row = 0; row < rows.count(); row++) {
        long start = rows.start(row);
        for (long entry = start, end = rows.start(row + 1); entry < end; entry++) {
          long at = row * width + (rows.sparse() ? rows.column(entry) : entry - start);
          switch (storage) {
            case UNSIGNED_BYTE -> values.set(JAVA_BYTE, at, (byte) (int) rows.value(entry));
            case FLOAT -> values.setAtIndex(JAVA_FLOAT, at, (float) rows.value(entry));
            case DOUBLE -> values.setAtIndex(JAVA_DOUBLE, at, rows.value(entry));
          }
        }
      }
      return Samples.dense(values, storage, rows.features(), rows.labels().values())
          .scaled(rows.scale());
    }

    @Override
    public double smoothness(int batch) {
      return source.smoothness(batch);
    }
  }
}
