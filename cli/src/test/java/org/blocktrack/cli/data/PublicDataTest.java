package org.blocktrack.cli.data;

import static org.blocktrack.cli.data.Fixtures.CLASSIFY;
import static org.blocktrack.cli.data.Fixtures.load;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.blocktrack.cli.SharedFiles;
import org.blocktrack.model.internal.data.Dataset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Real files, held to the shapes and class counts that scikit-learn found. */
class PublicDataTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          libsvm/a9a                      | 32561 | 123    | 7841 |
          libsvm/a9a_qid                  | 32561 | 123    | 7841 |
          libsvm/adult.trn.bz2            | 32561 | 123    | 7841 |
          libsvm/w8a                      | 49749 | 300    | 1479 |
          libsvm/news20-small.binary.gz   | 100   | 259620 | 50   |
          derived/farm-ads.svm.xz         | 4143  | 54877  | 2210 |
          csv/wdbc_short_header.data      | 569   | 30     | 212  | --drop 1 --label-column 2
          csv/ionosphere.csv              | 351   | 34     | 225  |
          csv/banknote_authentication.csv | 1372  | 4      | 610  |
          csv/breast-cancer-wisconsin.data| 683   | 9      | 239  | --drop 1 --skip-bad-rows
          csv/winequality-red.csv         | 1599  | 11     | 855  | --positive 6,7,8
          npy/farm-ads_X_test_svd_300.npy | 829   | 300    | 442  | --labels npy/farm-ads_y_test.npy
          mnist/t10k-images-idx3-ubyte.gz | 10000 | 784    | 4926 | --labels mnist/t10k-labels-idx1-ubyte.gz --positive 0,2,4,6,8
          """)
  void hasTheKnownShape(String name, int rows, int features, int positives, String options) {
    Object[] arguments =
        Stream.of((options == null ? name : name + " " + options).split(" "))
            .map(word -> word.contains("/") ? SharedFiles.path("data/" + word) : word)
            .toArray();
    try (Dataset data = load(CLASSIFY, arguments)) {
      assertEquals(rows, data.samples().rows());
      assertEquals(features, data.samples().features());
      assertEquals(
          positives,
          IntStream.range(0, rows).filter(row -> data.samples().label(row) == 1).count());
    }
  }
}
