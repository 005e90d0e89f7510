package io.centralitystream.report;

import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What delays/ says of an endless run, up to some window.
 *
 * @param waiting the windows that waited when the scores of the last one left the job
 * @param ageMillis of those scores then
 * @param skipped the windows that {@code --catch-up} took as part of a later one
 */
record Delays(long waiting, long ageMillis, long skipped, long late) {
  private static final int COLUMNS = 5;

  /** Null for a run without that table. */
  static @Nullable Delays read(FolderReader folder, long until) throws IOException {
    Delays all = null;
    try (RowScanner row = new RowScanner(folder.parts(Table.DELAYS), COLUMNS)) {
      while (row.next() && row.windowEnd() <= until) {
        all =
            new Delays(
                (long) row.number(3),
                (long) row.number(4),
                (all == null ? 0 : all.skipped) + (long) row.number(1) - 1,
                (all == null ? 0 : all.late) + (long) row.number(2));
      }
    }
    return all;
  }
}
