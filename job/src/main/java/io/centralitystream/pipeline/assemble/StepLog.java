package io.centralitystream.pipeline.assemble;

import io.centralitystream.pipeline.delta.Step;
import io.centralitystream.pipeline.runtime.Ack;
import io.centralitystream.pipeline.runtime.Journal;
import io.centralitystream.pipeline.runtime.KeyedMap;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** The steps that have been begun and are not yet done. After a restart, they are sent again. */
final class StepLog {
  private record Begun(Step step, Journal.Entry<Step> entry) {}

  private final Journal<Step> journal;
  private final Deque<Begun> sent = new ArrayDeque<>();

  /** Those from before a restart. */
  private final Deque<Begun> unsent = new ArrayDeque<>();

  private long windows;

  StepLog(KeyedMap<Step> state) throws Exception {
    journal = new Journal<>(state, step -> 0);
    for (Journal.Entry<Step> entry : journal.restore(0)) {
      add(journal.get(entry), entry, unsent);
    }
  }

  /** Takes a new step, which the caller sends. */
  void begin(Step step) throws Exception {
    add(step, journal.add(0, step), sent);
  }

  /** The first that has yet to be sent again. */
  @Nullable Step toRepeat() {
    return unsent.isEmpty() ? null : unsent.element().step();
  }

  /** Puts another in the place of {@link #toRepeat}. */
  void revise(Step step) throws Exception {
    Journal.Entry<Step> entry = unsent.remove().entry();
    journal.replace(entry, step);
    unsent.addFirst(new Begun(step, entry));
  }

  /** Gives {@link #toRepeat}, which the caller sends. */
  Step repeat() {
    sent.add(unsent.remove());
    return sent.getLast().step();
  }

  void follow(Ack ack) throws Exception {
    forgetUpTo(ack.finished() ? Long.MAX_VALUE : ack.safe(), unsent);
    forgetUpTo(ack.done(), sent);
  }

  int inFlight() {
    return sent.size();
  }

  /** How many of the input's windows they take. */
  long windows() {
    return windows;
  }

  /** When the oldest of those starts, or the greatest long. */
  long start() {
    Begun oldest = sent.isEmpty() ? unsent.peek() : sent.peek();
    Step.Intake intake = oldest == null ? null : oldest.step().intake();
    return intake == null ? Long.MAX_VALUE : intake.start();
  }

  void snapshot() throws Exception {
    journal.snapshot();
  }

  private void add(Step step, Journal.Entry<Step> entry, Deque<Begun> steps) {
    steps.add(new Begun(step, entry));
    windows += step.windows();
  }

  private void forgetUpTo(long turn, Deque<Begun> steps) throws Exception {
    while (!steps.isEmpty() && steps.element().step().lastTurn() <= turn) {
      windows -= steps.element().step().windows();
      journal.remove(steps.remove().entry());
    }
  }
}
