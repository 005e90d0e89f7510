package io.centralitystream.cli.resume;

import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.records.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;
import org.apache.flink.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A run's output folders and state folder, and whether it may start in them. Deciding changes
 * nothing on disk; {@link #prepare} does.
 */
@Internal
public record RunFolders(
    List<OutputFolder> outputs,
    @Nullable StateDir state,
    RunFolders.Run run,
    Consumer<String> warnings) {
  /** How a run begins. */
  public sealed interface Start {
    /** What ties the run's state to its folders. Empty for a run that an earlier release began. */
    String id();
  }

  /** From the first event. */
  public record Anew(String id) implements Start {
    public Anew() {
      this(UUID.randomUUID().toString());
    }
  }

  /** From a savepoint, which Flink's settings already name. */
  record Restored(String id) implements Start {}

  /** From a checkpoint in the state folder. */
  public record Resumed(String id, Path checkpoint) implements Start {}

  /** It does not start, because it has already reached its end. */
  public record Finished(String id, String summary) implements Start {}

  /**
   * The run that is about to start.
   *
   * @param stateInfo describes the input so exactly that checkpoints fit it only if that is equal
   * @param endless whether the input has no end, so that its state cannot be had by running again
   * @param rewindable whether all outputs can take back what came after a checkpoint
   */
  public record Run(RunInfo info, RunInfo stateInfo, boolean endless, boolean rewindable) {}

  /** Keeps other runs on this machine out of all the folders. */
  public Closeable lock() throws IOException {
    List<Closeable> locks = new ArrayList<>();
    Closeable all = () -> IOUtils.closeAllQuietly(locks);
    try {
      if (state != null) {
        locks.add(state.lock());
      }
      for (OutputFolder output : outputs) {
        locks.add(0, output.lock());
      }
    } catch (IOException | RuntimeException e) {
      all.close();
      throw e;
    }
    return all;
  }

  public Start anew() throws IOException {
    for (OutputFolder output : outputs) {
      if (output.holdsRun() && !isOnlyPrepared(output)) {
        throw earlierRun(output.name(), state != null && state.info().isPresent());
      }
    }
    if (state != null && !state.completed().isEmpty()) {
      throw earlierRun(state.name(), true);
    }
    return new Anew();
  }

  /** Refuses a state folder with a later checkpoint, which a later --resume would pick. */
  public Start fromSavepoint(Path savepoint) throws IOException {
    if (state != null) {
      long number = new Checkpoint(savepoint).number();
      if (state.completed().stream().anyMatch(checkpoint -> checkpoint.number() > number)) {
        throw new BadInputException(
            state.name() + " holds a later checkpoint; use --resume, or a new --state-dir");
      }
    }
    // The savepoint's own id is checked by the folders' writers, since only they can read it.
    String id = earlier().map(RunInfo::id).orElseGet(() -> new Anew().id());
    requireSameRun(id, Optional.empty());
    return new Restored(id);
  }

  /** Empty where the run died before its first checkpoint, or never began. */
  public Optional<Start> resumed() throws IOException {
    if (state == null) {
      throw new BadInputException(
          "--resume needs the --state-dir of the earlier run; without one, start anew with --overwrite");
    }
    List<Checkpoint> checkpoints = state.completed();
    Optional<RunInfo> earlier = state.info();
    if (earlier.isEmpty() && !checkpoints.isEmpty()) {
      throw new BadInputException(
          "%s is missing or damaged; put it back, or give --from-savepoint %s in place of --resume"
              .formatted(
                  Checkpoint.shown(state.infoFile()),
                  Checkpoint.shown(checkpoints.get(0).folder())));
    }
    Optional<String> summary = state.finishedSummary();
    // Flink deletes its checkpoints at the end, a moment before the summary is saved.
    boolean hasScores = !run.endless() && !outputs.isEmpty() && outputs.get(0).holdsFinalScores();
    if (earlier.isEmpty() || (checkpoints.isEmpty() && summary.isEmpty() && !hasScores)) {
      return Optional.empty();
    }
    String id = earlier.get().id();
    requireSameInput(earlier.get(), state.name());
    requireSameRun(id, earlier);
    if (summary.isPresent() || (hasScores && firstWhole(checkpoints).isEmpty())) {
      return Optional.of(new Finished(id, summary.orElse("")));
    }
    return Optional.of(new Resumed(id, newestUsable(checkpoints).folder()));
  }

  /** Starting over is safe only while no row has been committed. */
  public Start anewIfNothingCommitted() throws IOException {
    for (OutputFolder output : outputs) {
      if (output.holdsResults()) {
        throw new BadInputException(
            output.name()
                + " holds results, but --state-dir has no checkpoint of them; name their"
                + " --state-dir, or start anew with --overwrite");
      }
    }
    return new Anew();
  }

  public void prepare(Start start, boolean withPaths) throws IOException {
    RunInfo info = run.info().withId(start.id());
    if (state != null) {
      if (start instanceof Anew) {
        state.clear();
      } else if (start instanceof Resumed resumed) {
        state.keepOnly(resumed.checkpoint());
      }
      state.begin(run.stateInfo().withId(start.id()));
    }
    for (OutputFolder output : outputs) {
      if (start instanceof Anew) {
        output.clear();
      }
      output.prepare(output.info().map(info::after).orElse(info), withPaths);
    }
  }

  /**
   * After a failure or a stop. A run that achieved nothing leaves nothing in the next one's way.
   */
  public void tidyUnlessResumable(Start start) throws IOException {
    if (state != null && !state.completed().isEmpty()) {
      return;
    }
    for (OutputFolder output : outputs) {
      if (output.info().filter(found -> found.id().equals(start.id())).isEmpty()) {
        continue;
      }
      if (output.holdsResults()) {
        output.discardDrafts();
      } else {
        output.clear();
      }
    }
  }

  /** As a JobManager leaves it that dies just before it submits this job. */
  private boolean isOnlyPrepared(OutputFolder output) throws IOException {
    String jobId = run.info().jobId();
    return !jobId.isEmpty()
        && output.info().filter(found -> jobId.equals(found.jobId())).isPresent()
        && !output.holdsResults();
  }

  /** The first description of a run that the folders hold. */
  private Optional<RunInfo> earlier() throws IOException {
    for (OutputFolder output : outputs) {
      Optional<RunInfo> found = output.info();
      if (found.isPresent()) {
        return found;
      }
    }
    return state == null ? Optional.empty() : state.info();
  }

  private Checkpoint newestUsable(List<Checkpoint> checkpoints) throws IOException {
    Checkpoint newest = checkpoints.get(0);
    Optional<String> damage = newest.locateFiles(true);
    if (damage.isEmpty()) {
      return newest;
    }
    Optional<Checkpoint> older = firstWhole(checkpoints);
    if (older.isEmpty()) {
      throw new BadInputException(
          damage.get()
              + ", and no older checkpoint is whole; put it back, or start anew with --overwrite");
    }
    if (!run.rewindable()) {
      throw new BadInputException(
          "%s; put it back, or delete %s to go on from an older checkpoint, which writes some windows to the topics and tables again"
              .formatted(damage.get(), Checkpoint.shown(newest.folder())));
    }
    warnings.accept(damage.get() + ", so the run goes on from an older checkpoint.");
    return older.get();
  }

  private static Optional<Checkpoint> firstWhole(List<Checkpoint> checkpoints) throws IOException {
    for (Checkpoint checkpoint : checkpoints) {
      if (checkpoint.locateFiles(true).isEmpty()) {
        return Optional.of(checkpoint);
      }
    }
    return Optional.empty();
  }

  private void requireSameInput(RunInfo earlier, String place) throws IOException {
    run.info().requireToFollow(earlier, place, run.endless());
    if (!run.stateInfo().input().equals(earlier.input())) {
      throw new BadInputException(
          "the run in %s read %s, not %s; resume with that input, or start anew with --overwrite"
              .formatted(place, earlier.input(), run.stateInfo().input()));
    }
    for (OutputFolder output : outputs) {
      if (output.info().isEmpty() && !run.endless()) {
        throw new BadInputException(
            output.name()
                + " lacks the earlier run's output; name its --output, or use --overwrite");
      }
    }
  }

  private void requireSameRun(String id, Optional<RunInfo> ofState) throws IOException {
    Set<String> changes = new LinkedHashSet<>();
    ofState.map(run.stateInfo()::changesOfReading).ifPresent(changes::addAll);
    for (OutputFolder output : outputs) {
      RunInfo found = output.info().orElse(null);
      if (found == null) {
        continue;
      }
      if (!found.id().equals(id)) {
        throw new BadInputException(
            output.name()
                + " holds another run than the one to go on from; name that one's --output, or start anew with --overwrite");
      }
      run.info().requireToFollow(found, output.name(), run.endless());
      changes.addAll(run.info().changesOfReading(found));
    }
    if (changes.isEmpty()) {
      return;
    }
    String what = "the earlier run read its input otherwise: " + String.join("; ", changes);
    if (!run.endless()) {
      throw new BadInputException(
          what + "; go on with its options, or start anew with --overwrite");
    }
    warnings.accept("Note: " + what + ". What it has read and written stays as it is.");
  }

  private static BadInputException earlierRun(String place, boolean resumable) {
    return new BadInputException(
        place
            + " holds an earlier run; replace it with --overwrite, or "
            + (resumable ? "go on with --resume" : "choose another --output"));
  }
}
