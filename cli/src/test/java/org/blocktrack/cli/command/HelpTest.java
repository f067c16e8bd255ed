package org.blocktrack.cli.command;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.blocktrack.cli.Run;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class HelpTest {
  @Test
  void everyOptionStandsOnceUnderAHeadingWithTheEverydayOnesFirst() {
    for (Object command : List.of(new FitCommand(), new CompareCommand())) {
      var spec = new CommandLine(command).getCommandSpec();
      String help = Run.of(spec.name(), "--help").out().replace("[no-]", "");
      assertFalse(help.contains(HelpGroups.REST), help);
      assertTrue(help.indexOf("--mu=") < help.indexOf("Rows, labels and features:"), help);
      for (var option : spec.options()) {
        String entry = " {6}" + option.longestName() + "([= ].*)?";
        assertEquals(1, help.lines().filter(line -> line.matches(entry)).count(), entry);
      }
    }
  }
}
