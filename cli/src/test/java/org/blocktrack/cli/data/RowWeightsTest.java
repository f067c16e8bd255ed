package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.assertMentions;
import static org.blocktrack.cli.data.Fixtures.assertRefused;
import static org.blocktrack.cli.data.Fixtures.assertTable;
import static org.blocktrack.cli.data.Fixtures.file;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.model.internal.data.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RowWeightsTest {
  private static final String ARFF =
      "@relation r~@attribute a numeric~@attribute b real~@attribute c {no,yes}~@data~";
  private static final double[][] ROWS = {{0, 5, 1}, {3, 4, -1}};

  @TempDir Path folder;

  private Path save(String lines) {
    return file(folder, lines.replace("ARFF ", ARFF).replace('~', '\n'));
  }

  private Dataset read(String lines, String options) {
    Object[] words = options == null ? new Object[0] : options.split(" ");
    return load(CLASSIFY, Child.join(List.of(save(lines)), words).toArray());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b,c,w~0,5,yes,2.5~3,4,no,1 | --weight-column w
          2,5;0;5;yes~1;3;4;no         | --weight-column 1
          +1:2.5 2:5~-1 1:3 2:4        |
          1:2.5 2:5~0:1 1:3 2:4        | --use-weights
          yes:2.5 2:5~no:1 1:3 2:4     |
          ARFF 0,5,yes,{2.5}~3,4,no    |
          ARFF {1 5,2 yes},{2.5}~3,4,no |
          @attribute w real~@attribute a real~@attribute b real~@attribute c {no,yes}~@data~{0 2.5,2 5,3 yes},{9}~1,3,4,no | --weight-column w --ignore-weights
          """)
  void weightsAreUsedAndAreNoFeature(String lines, String options) {
    Dataset data = read(lines, options);
    assertArrayEquals(new double[] {2.5, 1}, data.rowWeights());
    assertMentions("the rows have the weights", assertTable(ROWS, data).lines());
  }

  @Test
  void ignoredWeightsLeaveNone() {
    Dataset data = read("+1:2.5 2:5~-1 1:3 2:4", "--ignore-weights");
    assertNull(data.rowWeights());
    assertTable(ROWS, data);
  }

  @Test
  void aRowThatLacksItsLabelIsNotTakenForAWeightedOne() {
    Dataset data = read("1 2:5~1:7 2:1~0 1:3 2:4", "--skip-bad-rows");
    assertNull(data.rowWeights());
    assertEquals(1, assertTable(ROWS, data).skippedRows());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          a,w,c~1,2,yes~3,-1,no  | --weight-column w | line 3: the weight in column 2 ('w') is '-1', which is negative
          a,w,c~1,,yes~3,1,no    | --weight-column w | line 2: the weight in column 2 ('w') is missing
          a,w,c~1,0,yes~3,0,no   | --weight-column w | every row has the weight 0
          1,1e308,1~3,1e308,0    | --weight-column 2 | sum of the weights is not finite
          a,w,c~1,1,yes~3,1,no   | --weight-column w --drop w | take it out of --drop
          a,w,c~1,1,yes~3,1,no   | --weight-column c --label-column c | is the label
          +1:1 1:1~-1:-2 1:1     |                   | line 2: the weight is '-2', which is negative
          ARFF 1,2,yes,{-1}      |                   | line 6: the weight is '-1', which is negative
          ARFF 1,2,yes,{2}       | --weight-column b | weights of its own
          1 1:1~0 1:2            | --weight-column 1 | apply to tables
          """)
  void badWeightsAreRefused(String lines, String options, String cause) {
    assertRefused(cause, () -> read(lines, options));
  }

  @ParameterizedTest
  @ValueSource(strings = {"?,0,5,yes~-1,3,4,no", "0,5,yes~3,4,no", "b,a,c~5,0,yes~4,3,no"})
  void aTestFileMayHaveOrLackTheColumn(String lines) {
    try (Dataset training = read("w,a,b,c~2,1,1,yes~1,2,2,no", "--weight-column w")) {
      assertTable(ROWS, Fixtures.testFile(save(lines)).loadLabelled(training.preprocessing()));
      assertTable(ROWS, Fixtures.testFile(save(lines)).loadToPredict(training.preprocessing()));
    }
  }
}
