package org.blocktrack.validation;

import java.util.List;
import org.blocktrack.cli.command.Main;
import org.blocktrack.validation.reproduce.ReproduceCommand;
import org.blocktrack.validation.verify.ReplayCommand;
import org.blocktrack.validation.verify.VerifyCommand;

/** The {@code blocktrack} command with all of its subcommands but {@code bench}. */
public final class ValidationMain {
  public static final List<Class<?>> COMMANDS =
      List.of(ReproduceCommand.class, VerifyCommand.class, ReplayCommand.class);

  private ValidationMain() {}

  public static void main(String[] args) {
    Main.runAndExit(COMMANDS, args);
  }
}
