package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.List;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Rows meet their own labels, and files their own agents, or the user is told. */
class PairingTest {
  private static final String FIT = "--loss squared --agents 2 ";

  @TempDir Path folder;
  private Tables files;

  @BeforeEach
  void open() {
    files = new Tables(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "'', --drop site",
    "'', --split column:site",
    "id, '--drop id,site'",
    "id, --drop id --split column:site"
  })
  void namesOfRowsMustAgree(String heading, String options) {
    files
        .with("rows", heading + ",a,site / 0,5,p / 1,7,p / 2,6,q / 3,9,q")
        .with("same", heading + ",y / 0,1 / 1.0,2 / 2,3 / 3,4")
        .with("turned", heading + ",y / 3,4 / 2,3 / 1,2 / 0,1");
    Run same = files.fit(FIT + "@rows --labels @same " + options);
    assertEquals(4, same.json().get("rows").asInt());
    assertFalse(same.err().contains("column 2"), same.err());
    files
        .fit(FIT + "@rows --labels @turned " + options)
        .assertRefused("the row is named '0', but its label '3'");
  }

  @Test
  void aColumnOfTheLabelsThatIsLeftOutIsNamed() {
    Run run =
        files
            .with("rows", "a / 5 / 7 / 6")
            .with("labels", "price,weight / 1,4 / 2,5 / 3,7")
            .fit(FIT + "@rows --labels @labels");
    assertTrue(run.err().contains("column 1 ('price')"), run.err());
    run =
        files
            .with("rows", "id,a / 0,5 / 1,7 / 2,6")
            .with("labels", ",y / 2,4 / 1,2 / 0,1")
            .fit(FIT + "@rows --drop id --labels @labels");
    assertTrue(run.err().contains("was not matched"), run.err());
  }

  @Test
  void aNodesNameMayHaveADot() {
    files
        .with("links", "st.mary north / north south")
        .with("st.mary.csv", "1,2")
        .with("north.csv", "1,2 / 2,3")
        .with("south.csv", "1,2 / 2,3 / 3,5");
    assertEquals(
        List.of("1", "2", "3"),
        files
            .fit("@north.csv @south.csv @st.mary.csv --loss squared --graph @links")
            .json()
            .get("agentRows")
            .findValuesAsString("rows"));
  }

  @Test
  void aGapInTheNumbersOfFilesIsNamed() {
    Run run = files.with("p0", "1,2 / 2,3").with("p3", "4,5").fit(FIT + "@p{rank}");
    assertTrue(run.err().contains("p1 is missing"), run.err());
  }
}
