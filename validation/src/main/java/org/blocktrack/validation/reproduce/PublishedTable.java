package org.blocktrack.validation.reproduce;

import java.util.List;
import org.blocktrack.Method;

/** Table 3 of the paper, for display beside ours. No run or verdict depends on it. */
final class PublishedTable {
  private static final List<String> SETTINGS =
      List.of("MNIST, m = 5", "Gaussian, m = 5", "Gaussian, m = 10");

  private PublishedTable() {}

  static String objective(PaperSetting setting, Method method, Graph graph) {
    boolean ring = graph == Graph.RING;
    List<String> row =
        switch (method) {
          case DRBSGT ->
              ring
                  ? List.of("[10.5, 10.6]", "[9.28, 9.31]", "[5.10, 5.12]")
                  : List.of("[10.5, 10.6]", "[9.28, 9.32]", "[5.07, 5.15]");
          case DSGT ->
              ring
                  ? List.of("[5.06, 5.22]", "[46.2, 98.9]", "[22.2, 60.1]")
                  : List.of("[4.98, 5.47]", "[65.1, 144.9]", "[144.6, 311.6]");
          default -> List.of("8,080", "24,900", "25,100");
        };
    return row.get(SETTINGS.indexOf(setting.name()));
  }
}
