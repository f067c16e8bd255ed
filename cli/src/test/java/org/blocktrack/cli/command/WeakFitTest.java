package org.blocktrack.cli.command;

import static org.blocktrack.cli.data.Fixtures.file;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WeakFitTest {
  private static final String WARNING = "little or no better";

  @TempDir Path folder;

  private static String warnings(Path data, String options) {
    Run run = Run.of(Child.join(List.of("fit", data), (Object[]) options.split(" ")).toArray());
    assertEquals(0, run.status(), run.err());
    return run.err();
  }

  private String warnings(String lines, String options) {
    return warnings(
        file(folder, lines.replace('~', '\n')),
        options + " --agents 1 --method auto --tolerance 1e-9");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1,a~1,a~1,a~2,b         | --mu 1 | larger class, 'a': its accuracy is 75.00%, against 75.00%. Try --mu 1/N, or --free-intercept, or --standardize, or --class-weights balanced.
          1,a~1,b~1,b~1,c         | --loss softmax --mu 1/N --l1 0.01 --free-intercept | largest class, 'b': its accuracy is 50.00%, against 50.00%. Try a smaller --l1, or --standardize.
          1,1,a~1,1,a~1,6,b       | --weight-column 2 --mu 1/N --free-intercept --standardize | 'b': its weighted accuracy is 75.00%, against 75.00%. Try --class-weights balanced.
          1,a~1,a~1,a~1,b         | --class-weights balanced --mu 1/N --free-intercept --standardize | weighted accuracy is 50.00%, against 50.00%. The features may say little
          1,101~-1,99             | --loss squared --intercept --mu 0.25 | the mean, 100: its loss is 200, against 0.500. Try --free-intercept, or --standardize.
          0,1,10~0,3,14           | --loss squared --weight-column 2 --free-intercept | the mean, 13.0: its loss is 1.50, against 1.50.
          """)
  void theWarningGivesTheFiguresAndWhatIsNotInUse(String lines, String options, String words) {
    String warnings = warnings(lines, options);
    assertTrue(warnings.contains(words), warnings);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1,101~-1,99                     | --loss squared --free-intercept --mu 1
          1,0.1~2,0.1~3,0.1               | --loss huber
          1,9,b~-1,9,a~1,1,a~1,1,a~1,1,a  | --weight-column 2
          1,b~-1,a~-1,a~1,a~1,a           | --class-weights balanced
          """)
  void aModelThatBeatsTheBaselineOfItsObjectiveGetsNone(String lines, String options) {
    String warnings = warnings(lines, options);
    assertFalse(warnings.contains(WARNING), warnings);
  }

  @ParameterizedTest
  @CsvSource({"faults/data/rare.svm, true", "data/libsvm/heart_scale, false"})
  void onlyAModelThatIsShrunkTooMuchGetsIt(String name, boolean shrunk) {
    Path data = SharedFiles.path(name);
    assertEquals(shrunk, warnings(data, "--method auto").contains(WARNING));
    assertFalse(warnings(data, "--method auto --mu 1/N").contains(WARNING));
  }

  @ParameterizedTest
  @CsvSource({"data/libsvm/reuters.trn.bz2, true", "data/libsvm/a9a, false"})
  @Tag("slow")
  void soItIsOnLargerSets(String name, boolean shrunk) {
    onlyAModelThatIsShrunkTooMuchGetsIt(name, shrunk);
  }
}
