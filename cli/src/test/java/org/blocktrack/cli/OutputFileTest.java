package org.blocktrack.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.blocktrack.LossFunction;
import org.blocktrack.model.internal.data.OneHot;
import org.blocktrack.model.internal.data.Preprocessing;
import org.blocktrack.model.internal.fit.FittedModel;
import org.blocktrack.model.internal.fit.ModelFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OutputFileTest {
  @TempDir Path folder;

  private List<Path> listed() throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }

  @Test
  void theDraftOfAKilledWriterIsRemovedAndThatOfALiveOneIsNot() throws IOException {
    Path target = folder.resolve("model");
    List<Path> drafts = new ArrayList<>();
    OutputFile.write(target, _ -> drafts.addAll(listed()));
    String name = drafts.getFirst().getFileName().toString();
    Path live = Files.createFile(drafts.getFirst());
    Files.createFile(
        folder.resolve(name.replace("-" + ProcessHandle.current().pid() + "-", "-999999999-")));
    OutputFile.write(target, out -> out.write(1));
    assertEquals(List.of(live, target), listed());
  }

  @Test
  void aDiskThatFillsAmongTheWeightsIsAnIoFailure() {
    var steps = new Preprocessing(50_000, 1, null, OneHot.NONE, 1, null, false, null, null, null);
    var model = new FittedModel(LossFunction.of("squared"), 1, steps, new double[50_000]);
    OutputStream full =
        new OutputStream() {
          @Override
          public void write(int value) throws IOException {
            throw new IOException("No space left");
          }
        };
    assertTrue(
        assertThrows(IOException.class, () -> ModelFile.write(model, full))
            .getMessage()
            .contains("No space"));
  }

  @Test
  void aLinkIsFollowedToAFileThatIsStillToBeMade() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("latest"), Path.of("new"));
    OutputFile.write(link, out -> out.write('x'));
    assertEquals("x", Files.readString(folder.resolve("new")));
    assertTrue(Files.isSymbolicLink(link));
  }
}
