package org.blocktrack.cli.command;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.blocktrack.cli.OutputFile;
import org.blocktrack.model.internal.text.BadInputException;
import org.blocktrack.net.Key;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Makes a site's key. */
@Command(
    name = "keygen",
    description = "Make a site's key, and print its fingerprint for the study file.",
    footer = {"", "Example:", "  blocktrack keygen north.key"})
final class KeygenCommand implements Callable<Integer> {
  @Spec private @Nullable CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "A new file, which only you will be able to read.")
  private Path file = Path.of("");

  @Override
  public Integer call() throws IOException {
    OutputFile.checkWritable(file, List.of());
    BadInputException.unless(
        Files.notExists(file, LinkOption.NOFOLLOW_LINKS),
        file + " exists, and may be a key that a study needs; name another file");
    Key key = Key.generate();
    key.save(file);
    Objects.requireNonNull(spec).commandLine().getOut().println(key.fingerprint());
    return 0;
  }
}
