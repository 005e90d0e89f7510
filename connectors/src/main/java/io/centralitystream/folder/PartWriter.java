package io.centralitystream.folder;

import io.centralitystream.records.BadInputException;
import io.centralitystream.records.FinalScores;
import io.centralitystream.records.Occasion;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import org.apache.flink.api.common.TaskInfo;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.Path;
import org.apache.flink.runtime.state.StateInitializationContext;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes one table exactly once, in its first subtask; reactive mode adds others, which idle. A
 * checkpoint seals the open draft, and its completion commits it.
 *
 * <p>The state is the run's id, the number of the next part and the sealed drafts. A restore
 * commits those, and deletes whatever came after them, since the job will write it again. Flink's
 * FileSink does neither the deleting nor the numbering in order, on which readers of the folder
 * rely.
 *
 * <p>A restatement and the final scores begin again after a restore. So their draft stays open
 * through checkpoints, which know nothing of it, until they are whole.
 */
final class PartWriter<T> extends AbstractStreamOperator<Void>
    implements OneInputStreamOperator<T, Void> {

  /**
   * How parts are written.
   *
   * @param sync whether a sealed part must survive a power cut
   * @param finalCheckpoint whether a checkpoint follows the end of the input
   * @param endless whether the job can go on after its final scores, which a restore then deletes
   */
  record Settings(
      Path root,
      String runId,
      boolean guarded,
      boolean sync,
      boolean finalCheckpoint,
      boolean endless)
      implements Serializable {}

  private record Draft(Path path, FSDataOutputStream stream, CsvRows csv) {}

  private record Sealed(String name, long checkpoint) {}

  private final RowFormat<T> format;
  private final Settings settings;

  private transient TableFiles files;
  private transient ListState<String> storedRun;
  private transient ListState<Long> storedNext;
  private transient ListState<String> storedSealed;
  private transient Deque<Sealed> sealed;
  private transient @Nullable Draft draft;
  private transient long next;
  private transient boolean idle;

  /** Whether the table had no rows at the start, so that it takes those that are restated. */
  private transient boolean startedEmpty;

  /** Whether a restatement that the table takes, or the final scores, are under way. */
  private transient boolean incomplete;

  @SuppressWarnings("NullAway.Init")
  PartWriter(RowFormat<T> format, Settings settings) {
    this.format = format;
    this.settings = settings;
  }

  @Override
  public void initializeState(StateInitializationContext context) throws Exception {
    files = TableFiles.of(format.table(), settings.root());
    sealed = new ArrayDeque<>();
    OperatorStateStore store = context.getOperatorStateStore();
    // Union state, since any other would be dealt out among the subtasks.
    storedNext = store.getUnionListState(new ListStateDescriptor<>("next-part-v2", Types.LONG));
    storedSealed =
        store.getUnionListState(new ListStateDescriptor<>("sealed-drafts-v2", Types.STRING));
    storedRun = store.getUnionListState(new ListStateDescriptor<>("run-v1", Types.STRING));
    String earlierRun = take(storedRun).stream().findAny().orElse("");
    List<Long> numbers = take(storedNext);
    List<String> drafts = take(storedSealed);
    TaskInfo task = getRuntimeContext().getTaskInfo();
    boolean dealtOut =
        context.isRestored() && numbers.isEmpty() && task.getNumberOfParallelSubtasks() > 1;
    numbers.addAll(take(store.getListState(new ListStateDescriptor<>("next-part-v1", Types.LONG))));
    drafts.addAll(
        take(store.getListState(new ListStateDescriptor<>("sealed-drafts-v1", Types.STRING))));
    idle = task.getIndexOfThisSubtask() > 0;
    if (idle) {
      return;
    }
    if (dealtOut && !(files.parts().isEmpty() && files.drafts().isEmpty())) {
      throw new BadInputException(
          "the state of "
              + files.directory()
              + " is from release 0.1.0, which reactive mode would scatter; restore it once without that mode");
    }
    requireOwnFolder();
    List<Path> parts = files.parts();
    if (!numbers.isEmpty() && !earlierRun.equals(settings.runId()) && !parts.isEmpty()) {
      throw new BadInputException(
          parts.get(0)
              + " is from another run than the restored state; name that state's --output, or a new one");
    }
    if (context.isRestored() && numbers.isEmpty() && format.table() == Table.REJECTED) {
      // A writer that had finished left no state. It starts again when --on-error skip is added.
      parts.forEach(part -> numbers.add(format.table().partNumber(part.getName()) + 1));
    }
    recover(numbers, drafts);
  }

  /** No lock keeps a second run out of an object store, or away from a cluster's job. */
  private void requireOwnFolder() throws IOException {
    OutputFolder folder = new OutputFolder(settings.root().toString(), settings.root());
    if (folder.info().filter(run -> !run.id().equals(settings.runId())).isPresent()) {
      throw new BadInputException(
          "another run has taken over " + folder.name() + "; give each run its own --output");
    }
  }

  private static <V> List<V> take(ListState<V> state) throws Exception {
    List<V> values = new ArrayList<>();
    state.get().forEach(values::add);
    state.clear();
    return values;
  }

  private void recover(List<Long> nextNumbers, List<String> sealedDrafts) throws IOException {
    boolean restored = !nextNumbers.isEmpty();
    next = restored ? Collections.max(nextNumbers) : 0;
    for (String name : sealedDrafts) {
      files.commit(name);
    }
    List<Path> later =
        files.parts().stream().filter(p -> format.table().partNumber(p.getName()) >= next).toList();
    if (!later.isEmpty() && !restored && settings.finalCheckpoint()) {
      throw new BadInputException(
          later.get(0) + " is from an earlier run; restore that run's state, or use --overwrite");
    }
    TableFiles.delete(files.drafts());
    TableFiles.delete(later);
    startedEmpty = files.parts().isEmpty();
  }

  @Override
  public void processElement(StreamRecord<T> element) throws Exception {
    if (idle) {
      throw new IllegalStateException(
          "a row of " + files.directory() + " has reached a second writer");
    }
    T value = element.getValue();
    if (!format.takes().filter(value)) {
      return;
    }
    if (value instanceof FinalScores piece) {
      incomplete = !piece.last();
    } else if (value instanceof Occasion.Marked result && !follow(result.occasion())) {
      return;
    }
    if (draft == null) {
      Path path = files.newDraft(next++);
      FSDataOutputStream stream = path.getFileSystem().create(path, FileSystem.WriteMode.OVERWRITE);
      draft = new Draft(path, stream, new CsvRows(stream, settings.guarded()));
      draft.csv().header(format.header());
    }
    format.rows().write(value, draft.csv());
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    if (idle) {
      return;
    }
    seal(context.getCheckpointId());
    storedRun.update(List.of(settings.runId()));
    boolean passing = settings.endless() && format.table().isFinal();
    storedNext.update(List.of(passing ? 0 : draft == null ? next : next - 1));
    storedSealed.update(passing ? List.of() : sealed.stream().map(Sealed::name).toList());
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    commitUpTo(checkpoint);
  }

  @Override
  public void finish() throws IOException {
    if (!settings.finalCheckpoint()) {
      seal(Long.MAX_VALUE);
      commitUpTo(Long.MAX_VALUE);
    }
  }

  /** No checkpoint knows the open draft, so it can go. */
  @Override
  public void close() throws Exception {
    super.close();
    if (draft != null) {
      draft.stream().close();
      TableFiles.delete(List.of(draft.path()));
    }
  }

  /** Follows the marks of a restatement, and returns whether the table takes such rows now. */
  private boolean follow(Occasion occasion) {
    if (occasion == Occasion.RESTATEMENT_START || occasion == Occasion.RESTATEMENT_END) {
      incomplete = startedEmpty && occasion == Occasion.RESTATEMENT_START;
    }
    // The restatement includes the rest of a window that comes before it.
    return occasion == (incomplete ? Occasion.RESTATEMENT : Occasion.WINDOW);
  }

  private void seal(long checkpoint) throws IOException {
    if (draft == null || incomplete) {
      return;
    }
    draft.csv().flush();
    if (settings.sync() && !draft.path().getFileSystem().isDistributedFS()) {
      draft.stream().sync();
    }
    draft.stream().close();
    sealed.add(new Sealed(draft.path().getName(), checkpoint));
    draft = null;
  }

  private void commitUpTo(long checkpoint) throws IOException {
    while (!sealed.isEmpty() && sealed.getFirst().checkpoint() <= checkpoint) {
      requireOwnFolder();
      files.commit(sealed.removeFirst().name());
    }
  }
}
