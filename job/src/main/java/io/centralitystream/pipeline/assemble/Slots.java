package io.centralitystream.pipeline.assemble;

import java.util.BitSet;
import java.util.function.IntFunction;
import org.apache.flink.api.common.state.MapState;

/**
 * Hands out the lowest free numbers, so that they stay dense, and remembers which blocks of them
 * have changed since the last checkpoint.
 */
final class Slots {
  static final int BLOCK = 1024;

  private final BitSet used = new BitSet();
  private final BitSet changedBlocks = new BitSet();
  private int noneFreeBefore;
  private int count;

  int take() {
    int slot = used.nextClearBit(noneFreeBefore);
    noneFreeBefore = slot + 1;
    restore(slot);
    changed(slot);
    return slot;
  }

  void restore(int slot) {
    used.set(slot);
    count++;
  }

  void free(int slot) {
    used.clear(slot);
    noneFreeBefore = Math.min(noneFreeBefore, slot);
    count--;
    changed(slot);
  }

  void changed(int slot) {
    changedBlocks.set(slot / BLOCK);
  }

  int count() {
    return count;
  }

  /** The first used slot from this one on, or -1. */
  int next(int from) {
    return used.nextSetBit(from);
  }

  /** The used slots of a block. */
  int[] inBlock(int block) {
    int first = block * BLOCK;
    return used.get(first, first + BLOCK).stream().map(offset -> first + offset).toArray();
  }

  /** Writes the blocks that have changed, and deletes those that have become empty. */
  <T> void snapshot(MapState<Long, T> state, IntFunction<T> contentOfBlock) throws Exception {
    for (int block : changedBlocks.stream().toArray()) {
      if (used.get(block * BLOCK, (block + 1) * BLOCK).isEmpty()) {
        state.remove((long) block);
      } else {
        state.put((long) block, contentOfBlock.apply(block));
      }
    }
    changedBlocks.clear();
  }
}
