package io.centralitystream.cli.run;

import io.centralitystream.cli.console.Failures;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.Durations;
import io.centralitystream.cli.options.OutputFlags;
import io.centralitystream.cli.resume.StateDir;
import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.Locations;
import io.centralitystream.folder.MissingParts;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.records.BadInputException;
import io.centralitystream.report.ReportWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.apache.flink.annotation.Internal;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/** The last words of a run, its report, and its exit status. */
@Internal
public final class RunEpilogue {
  /** Starts the stored summary of a run that reached its end in vain. */
  private static final String FAILED = "error: ";

  private final PrintWriter out;
  private final Terminal terminal;
  private final List<OutputFolder> folders;
  private final @Nullable StateDir state;
  private final OutputFlags outputs;

  /** Whether the run leaves a state to go on from, also when it is done. */
  private final boolean once;

  private final long start = System.nanoTime();

  public RunEpilogue(
      PrintWriter out,
      Terminal terminal,
      OutputFlags outputs,
      @Nullable StateDir state,
      boolean once) {
    this.once = once;
    this.out = out;
    this.terminal = terminal;
    folders = outputs.folders();
    this.state = state;
    this.outputs = outputs;
  }

  public int show(Runner.Outcome outcome, boolean bounded) throws IOException {
    if (outcome instanceof Runner.Done done) {
      return done(done.summary());
    }
    if (outcome instanceof Runner.Stopped stopped) {
      return stopped(stopped, bounded);
    }
    terminal.note("The job goes on in the cluster.");
    return ExitCode.OK;
  }

  public int alreadyFinished(String summary) {
    if (summary.startsWith(FAILED)) {
      throw new BadInputException(summary.substring(FAILED.length()));
    }
    terminal.note("That run has reached its end, so there is nothing to resume.");
    return showResults(summary);
  }

  private int done(Summary summary) throws IOException {
    Optional<String> failure = summary.allRejected();
    if (failure.isPresent()) {
      if (state != null && !once) {
        state.finish(FAILED + failure.get());
      }
      throw new BadInputException(failure.get());
    }
    summary.absentNodes().ifPresent(terminal::note);
    summary.replacedWeights().ifPresent(terminal::note);
    String text = summary.render();
    if (once) {
      summary.leftOver(state != null).forEach(terminal::warn);
    } else if (state != null) {
      state.finish(text);
    }
    terminal.note("Done in " + Durations.rough(Duration.ofNanos(System.nanoTime() - start)) + ".");
    terminal.note("");
    return showResults(text);
  }

  /** Stopping is how an endless run ends, but it leaves a bounded one incomplete. */
  private int stopped(Runner.Stopped how, boolean bounded) {
    if (Cluster.isPresent()) {
      terminal.note("The job was stopped.");
      return ExitCode.OK;
    }
    String text = bounded ? "Stopped before the end." : "Stopped.";
    if (!how.saved()) {
      text += " Results since the last checkpoint are not in the output.";
    }
    if (how.unwritten() != 0) {
      text += " The database lacks " + Terminal.count(how.unwritten(), "score");
      text += state == null ? ", which no checkpoint keeps." : ", which a resumed run writes.";
    }
    if (state == null) {
      text += " With --state-dir, a stopped run can be resumed.";
    } else {
      text += " To go on, run the same command with --resume";
      text += outputs.overwrite() ? " in place of --overwrite." : ".";
    }
    terminal.warn(text);
    return bounded || (how.unwritten() > 0 && state == null) ? ExitCode.SOFTWARE : ExitCode.OK;
  }

  private int showResults(String summary) {
    out.print(summary);
    out.flush();
    int status = ExitCode.OK;
    for (OutputFolder folder : folders) {
      terminal.note("Results: " + folder.name());
      try {
        // The client of a cluster may not see the folder that the tasks wrote.
        if (outputs.report() && Locations.isLocal(folder.root()) && folder.holdsFinalScores()) {
          Path page = ReportWriter.write(Path.of(folder.root().getPath()));
          terminal.note("Report:  " + page);
          new MissingParts(FolderReader.open(folder.name())).note().ifPresent(terminal::warn);
        }
      } catch (IOException | RuntimeException e) {
        LoggerFactory.getLogger(RunEpilogue.class).error("The report failed", e);
        terminal.warn(
            "error: the results are whole, but the report failed: " + Failures.rootCause(e));
        status = ExitCode.SOFTWARE;
      }
    }
    return status;
  }
}
