package io.centralitystream.pipeline.score;

import io.centralitystream.metrics.kernel.SumChanges;
import io.centralitystream.pipeline.delta.Delivery;
import io.centralitystream.pipeline.delta.NodeBlocks;
import io.centralitystream.pipeline.delta.Outbox;
import io.centralitystream.pipeline.delta.Parcel;
import io.centralitystream.pipeline.delta.Tally;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Sends a window's changes of sums to the aggregators that own their nodes. */
final class Reporter {
  private static final int REPORT_ENTRIES = 1 << 15;
  private static final int ENTRY_BYTES = Integer.BYTES + 2 * Double.BYTES;

  private final Outbox<Report> outbox;
  private final NodeBlocks blocks;

  Reporter(Outbox<Report> outbox) {
    this.outbox = outbox;
    blocks = new NodeBlocks(outbox.receivers());
  }

  /** Ends a turn. Only one that closes a window has an outcome. */
  void send(Delivery turn, @Nullable Outcome outcome) {
    if (outcome != null) {
      outcome.sums().changes().forEach(changes -> deal(turn.turn(), changes));
      for (int aggregator = 0; aggregator < blocks.aggregators(); aggregator++) {
        Outcome share = outcome.withoutChanges(aggregator == 0);
        outbox.add(turn.turn(), aggregator, share, share.bytes());
      }
    }
    // The aggregators have the tally from the join.
    outbox.seal(turn.turn(), new Parcel.Seal(turn.step(), turn.safe(), new Tally()));
  }

  private void deal(long turn, SumChanges changes) {
    IntList[] runs = new IntList[blocks.aggregators()];
    Arrays.setAll(runs, aggregator -> new IntArrayList());
    int[] entries = new int[runs.length];
    int[] nodes = changes.nodes();
    for (int from = 0, to = 0; from < nodes.length; from = to) {
      int nextBlock = (nodes[from] / NodeBlocks.SIZE + 1) * NodeBlocks.SIZE;
      while (to < nodes.length && nodes[to] < nextBlock) {
        to++;
      }
      int owner = blocks.ownerOf(nodes[from]);
      runs[owner].add(from);
      runs[owner].add(to);
      entries[owner] += to - from;
      if (entries[owner] >= REPORT_ENTRIES) {
        send(turn, owner, changes, runs[owner]);
        entries[owner] = 0;
      }
    }
    for (int owner = 0; owner < runs.length; owner++) {
      send(turn, owner, changes, runs[owner]);
    }
  }

  private void send(long turn, int owner, SumChanges changes, IntList runs) {
    if (!runs.isEmpty()) {
      SumChanges share = changes.select(runs);
      outbox.add(turn, owner, new Report.Changes(share), ENTRY_BYTES * share.nodes().length);
      runs.clear();
    }
  }
}
