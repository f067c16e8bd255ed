package org.blocktrack.cli.data;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.blocktrack.model.internal.data.RandomStreams;
import org.blocktrack.model.internal.rows.Label;
import org.blocktrack.model.internal.rows.Row;
import org.blocktrack.model.internal.rows.RowReader;
import org.blocktrack.model.internal.rows.RowSource;

/** The rows of a generated problem. The planted weights are signs, computed and never stored. */
record GeneratedRows(Synthetic problem, long seed) implements RowSource {
  /** The deviation of the planted margins: about one label in six then disagrees with its sign. */
  private static final double MARGIN_DEVIATION = 3;

  /** Above this share of the columns, walking them all is cheaper than drawing and sorting. */
  private static final double CROWDED = 0.125;

  void fill(int number, Row row) {
    UniformRandomProvider random = RandomStreams.ROWS.generator(seed, number);
    int size = problem.entriesARow();
    boolean sparse = sparse();
    row.resize(size);
    if (sparse) {
      drawColumns(row, random);
    }
    var gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    double margin = 0;
    long signs = 0;
    for (int k = 0; k < size; k++) {
      int column = sparse ? row.indices[k] : k;
      if (sparse || column % Long.SIZE == 0) {
        signs = RandomStreams.PLANTED_WEIGHTS.bits(seed, column / Long.SIZE);
      }
      double draw = gaussian.sample();
      row.values[k] = (float) (problem.mean() + problem.deviation() * draw);
      margin +=
          Double.longBitsToDouble(Double.doubleToRawLongBits(draw) ^ (signs >>> column << 63));
    }
    double oddsAgainst = StrictMath.exp(-MARGIN_DEVIATION * margin / Math.sqrt(size));
    row.label = Label.of(random.nextDouble() * (1 + oddsAgainst) < 1 ? 1 : -1);
  }

  private void drawColumns(Row row, UniformRandomProvider random) {
    int wanted = row.size;
    int features = problem.features();
    if (row.indices.length < wanted) {
      row.indices = new int[wanted];
    }
    int[] columns = row.indices;
    int distinct = 0;
    if (wanted > CROWDED * features) {
      for (int column = 0; distinct < wanted; column++) {
        if (random.nextInt(features - column) < wanted - distinct) {
          columns[distinct++] = column;
        }
      }
    }
    while (distinct < wanted) {
      for (int k = distinct; k < wanted; k++) {
        columns[k] = random.nextInt(features);
      }
      Arrays.sort(columns, 0, wanted);
      distinct = 1;
      for (int k = 1; k < wanted; k++) {
        if (columns[k] != columns[distinct - 1]) {
          columns[distinct++] = columns[k];
        }
      }
    }
  }

  @Override
  public RowReader open() {
    return new RowReader() {
      private int number;

      @Override
      public boolean next(Row row) {
        boolean more = skip(row);
        if (more) {
          fill(number - 1, row);
        }
        return more;
      }

      @Override
      public boolean skip(Row scratch) {
        return number++ < problem.rows();
      }

      @Override
      public String place() {
        return name() + ", row " + number;
      }

      @Override
      public void close() {}
    };
  }

  @Override
  public String name() {
    String entries = sparse() ? ":" + problem.entries() : "";
    return "synthetic " + problem.rows() + "x" + problem.features() + entries;
  }

  @Override
  public String format() {
    return "generated";
  }

  @Override
  public boolean sparse() {
    return problem.entries() > 0;
  }

  @Override
  public long declaredRows() {
    return problem.rows();
  }

  @Override
  public int declaredWidth() {
    return problem.features();
  }

  @Override
  public int generatedEntries() {
    return problem.entriesARow();
  }

  @Override
  public boolean isDearToRead() {
    return false;
  }
}
