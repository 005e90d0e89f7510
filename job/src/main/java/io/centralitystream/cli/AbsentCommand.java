package io.centralitystream.cli;

import io.centralitystream.records.BadInputException;
import java.util.List;
import picocli.CommandLine.Model.CommandSpec;

/** Stands in the help for an {@link ExtraCommand} whose jar is not on the class path. */
record AbsentCommand(String name, String description) implements Runnable {
  static final List<AbsentCommand> ALL =
      List.of(
          new AbsentCommand("verify", "Check a run's scores against a recomputation on Gelly."),
          new AbsentCommand("bench", "Time the incremental run beside recomputing each window."));

  CommandSpec spec() {
    CommandSpec spec = CommandSpec.wrapWithoutInspection(this).name(name);
    spec.usageMessage().description(description);
    return spec;
  }

  @Override
  public void run() {
    throw new BadInputException(name + " is not in the job jar; use bin/centrality " + name);
  }
}
