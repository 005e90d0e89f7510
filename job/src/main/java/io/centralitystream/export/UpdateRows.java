package io.centralitystream.export;

import io.centralitystream.folder.FolderReader;
import io.centralitystream.folder.RowScanner;
import io.centralitystream.folder.Table;
import java.io.Closeable;
import java.io.IOException;
import java.util.List;

/** Reads a run's updates of nodes or of edges, so many windows at a time. */
final class UpdateRows implements Closeable {
  /** A node's target is empty. The score is NaN for what is gone. */
  interface Fold {
    void set(String source, String target, int column, double score);
  }

  private final FolderReader folder;
  private final boolean ofEdges;
  private final List<String> columns;
  private final RowScanner row;
  private boolean more;

  UpdateRows(FolderReader folder, boolean ofEdges, List<String> columns) throws IOException {
    this.folder = folder;
    this.ofEdges = ofEdges;
    this.columns = columns;
    row =
        new RowScanner(folder.parts(ofEdges ? Table.EDGE_UPDATES : Table.UPDATES), ofEdges ? 5 : 4);
    more = row.next();
  }

  void foldUntil(long windowEnd, Fold fold) throws IOException {
    int metric = ofEdges ? 3 : 2;
    for (; more && row.windowEnd() <= windowEnd; more = row.next()) {
      int column = columns.indexOf(row.text(metric));
      if (column >= 0) {
        String target = ofEdges ? folder.textOf(row.text(2)) : "";
        fold.set(folder.textOf(row.text(1)), target, column, row.number(metric + 1));
      } else if (!folder.info().formerScores().contains(row.text(metric))) {
        throw row.damaged("its metric is not in run.json");
      }
    }
  }

  @Override
  public void close() throws IOException {
    row.close();
  }
}
