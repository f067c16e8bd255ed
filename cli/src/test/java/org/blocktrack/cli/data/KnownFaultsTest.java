package org.blocktrack.cli.data;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.stream.Stream;
import org.blocktrack.cli.Child;
import org.blocktrack.cli.Run;
import org.blocktrack.cli.SharedFiles;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Files from other tools, whose right results were worked out independently. */
class KnownFaultsTest {
  private static JsonNode fit(String arguments) {
    Stream<Object> words =
        Stream.of(arguments.split(" +"))
            .map(word -> word.contains("/") ? SharedFiles.path("faults/" + word) : word);
    return Run.of(
            Child.join(
                    Stream.concat(Stream.of("fit"), words).toList(),
                    "--method",
                    "auto",
                    "--tolerance",
                    1e-9,
                    "--json")
                .toArray())
        .json();
  }

  @ParameterizedTest
  @CsvSource({
    "--graph graphs/nx-grid.txt, 0.767423",
    "--graph graphs/r-edges.csv, 0.75",
    "--graph graphs/r-table-fromto.txt, 0.75",
    "--graph graphs/pd-index-uv.csv, 0.75",
    "--graph graphs/adj-r.csv, 0.75",
    "--graph graphs/neigh.txt, 0.5",
    "--graph graphs/nx.adjlist, 0.75",
    "--graph graphs/pd-noname-path.csv --graph-header, 0.910684",
    "--graph graphs/pd-noname-1based.csv --graph-header, 0.75",
    "--graph graphs/g-pattern.mtx, 0.75",
    "--graph graphs/ring.gml, 0.666667",
    "--graph graphs/ring.graphml, 0.666667",
    "--weights graphs/W32.npy, 0.666667",
    "--weights graphs/W5.csv, 0.666667"
  })
  void networksHaveTheirRho(String arguments, double rho) {
    assertEquals(rho, fit("data/base.csv " + arguments).get("rho").asDouble(), 1e-6);
  }

  @ParameterizedTest
  @CsvSource({
    "data/nearconst.csv --standardize, 0.428909",
    "data/spark-counts.txt --decimal point, 0.398447",
    "data/pd-concat.csv, 0.464906",
    "data/pd-num3.csv --loss squared, 0.087629",
    "data/dense.arff, 0.464906",
    "data/comment.arff, 0.464906",
    "data/notes.arff, 0.464906",
    "data/sparse.arff, 0.464906",
    "data/X.txt --labels data/y.txt, 0.464906"
  })
  void tablesHaveTheirOptimum(String arguments, double objective) {
    assertEquals(objective, fit(arguments).get("objective").asDouble(), 1e-6);
  }
}
