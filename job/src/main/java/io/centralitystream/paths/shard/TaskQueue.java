package io.centralitystream.paths.shard;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;
import org.apache.flink.annotation.Internal;

/**
 * A queue of short tasks, so that a long window can stop for a checkpoint between any two.
 *
 * <p>A task may add more tasks. They run right after it, in the order added, as calls would.
 */
@Internal
public final class TaskQueue {
  /** Each runs one short piece, and says whether that was its last. */
  private final Deque<BooleanSupplier> tasks = new ArrayDeque<>();

  private final Deque<BooleanSupplier> added = new ArrayDeque<>();
  private double progress;

  /** Runs at least one task, and says whether all are done. */
  public boolean runUntil(long deadlineNanos) {
    while (!isEmpty()) {
      while (!added.isEmpty()) {
        tasks.addFirst(added.removeLast());
      }
      if (tasks.getFirst().getAsBoolean()) {
        tasks.removeFirst();
      }
      if (System.nanoTime() - deadlineNanos >= 0) {
        break;
      }
    }
    return isEmpty();
  }

  public boolean isEmpty() {
    return tasks.isEmpty() && added.isEmpty();
  }

  /** A rough share of the window's work that is done. */
  public double progress() {
    return progress;
  }

  public void setProgress(double share) {
    progress = share;
  }

  /** Queues phases. Each starts once the one before, and all that it queued, has finished. */
  public void then(Runnable... phases) {
    thenEach(phases.length, phase -> phases[phase].run());
  }

  /** Queues a task for each number below {@code count}. */
  public void thenEach(int count, IntConsumer task) {
    if (count > 0) {
      int[] next = {0};
      added.addLast(
          () -> {
            task.accept(next[0]);
            return ++next[0] == count;
          });
    }
  }

  /** Queues a task for each item. */
  public void thenEach(int[] items, IntConsumer task) {
    thenEach(items.length, i -> task.accept(items[i]));
  }

  /** Queues a task for each run of up to {@code size} items. */
  public void thenEachBatch(int[] items, int size, Batch task) {
    thenEach(
        (items.length + size - 1) / size,
        step -> {
          int start = step * size;
          task.run(start, Arrays.copyOfRange(items, start, Math.min(items.length, start + size)));
        });
  }

  /** Work on some items, of which the first is at {@code start} among all. */
  public interface Batch {
    void run(int start, int[] items);
  }
}
