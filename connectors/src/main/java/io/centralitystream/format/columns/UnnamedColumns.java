package io.centralitystream.format.columns;

import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Ops;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;

/** Gives roles to the columns of a file that has neither a header nor {@code --columns}. */
@Internal
public final class UnnamedColumns {
  public static final String THIRD_IS_AMBIGUOUS =
      "the third column could be the time or the weight; give --columns source,target,time or"
          + " --columns source,target,weight";

  public static final String THIRD_IS_OP =
      "the third column seems to be the op; give --columns source,target,op,time, or --columns source,target,_,time if it is not";

  private UnnamedColumns() {}

  static ColumnMap choose(SampleRows data, boolean blanks, RequiredColumns needs) throws BadRecord {
    if (data.isEmpty()) {
      return ColumnMap.of(Role.SOURCE, Role.TARGET);
    }
    int width = width(data);
    Matrices.refuse(List.of(), data);
    if (width > 2) {
      refuseOtherOrders(data, width, needs);
      refuseSpacedIds(data, width, blanks);
    }
    if (width == 3 && needs.time() && needs.weight()) {
      throw new BadRecord(THIRD_IS_AMBIGUOUS);
    }
    ColumnMap map = byCount(width, needs);
    map.width = width;
    map.guessed = true;
    return map;
  }

  public static ColumnMap byCount(int width, RequiredColumns needs) throws BadRecord {
    if (width > 4) {
      throw new BadRecord(
          "there are %d columns and no header; give their roles, as in --columns source,target,_,time"
              .formatted(width));
    }
    if (width == 4) {
      return ColumnMap.of(Role.SOURCE, Role.TARGET, Role.WEIGHT, Role.TIME);
    }
    return width == 3 && (needs.time() || needs.weight())
        ? ColumnMap.of(Role.SOURCE, Role.TARGET, needs.weight() ? Role.WEIGHT : Role.TIME)
        : ColumnMap.of(Role.SOURCE, Role.TARGET);
  }

  /** Rows may leave out their weight, so a third column of numbers counts even if it is rare. */
  private static int width(SampleRows data) {
    int usual = Math.max(data.usualWidth(), 2);
    return usual == 2 && data.always(2, Numbers::isNumber) ? 3 : usual;
  }

  /** Refuses files whose first two columns are plainly not the ends of an edge, and wide ones. */
  private static void refuseOtherOrders(SampleRows data, int width, RequiredColumns needs)
      throws BadRecord {
    String cause;
    ColumnMap roles;
    if (data.always(0, Ops::isWordOrSign)) {
      cause = "the first column seems to be the op";
      roles = ColumnMap.of(Role.OP, Role.SOURCE, Role.TARGET);
    } else if (data.always(0, SampleRows::isEvidentTime)
        && !data.ever(1, SampleRows::isEvidentTime)
        && !data.mostly(width - 1, SampleRows::isEvidentTime)) {
      cause = "the first column seems to be the time";
      roles = ColumnMap.of(Role.TIME, Role.SOURCE, Role.TARGET);
    } else if (width == 4 && data.always(2, Ops::isWordOrSign)) {
      throw new BadRecord(THIRD_IS_OP);
    } else if (width > 4) {
      cause = "there are %d columns and no header".formatted(width);
      roles = likeliestEnds(data);
    } else {
      return;
    }
    int counter = new ColumnProfile(data, 0).countsRows() ? 0 : ColumnMap.NONE;
    throw new BadRecord(
        "%s; %sgive the roles, as in %s, which reads the edges %s"
            .formatted(
                cause,
                AdjacencyEvidence.isPossible(data)
                    ? "if each row lists a node's neighbours, give --format adjlist; if not, "
                    : "",
                ColumnAdvice.inOrder(roles, data, needs, counter),
                ColumnPair.of(data, roles).firstEdges()));
  }

  /** The first two columns that share ids and are no row numbers, or else the very first. */
  private static ColumnMap likeliestEnds(SampleRows data) {
    for (int target = 1; target < 5; target++) {
      for (int source = 0; source < target; source++) {
        ColumnPair ends = ColumnPair.of(data, source, target);
        if (ends.shareIds() && (ends.isPath() || !ends.source().countsRows())) {
          return ColumnMap.of(Map.of(Role.SOURCE, source, Role.TARGET, target));
        }
      }
    }
    return ColumnMap.of(Role.SOURCE, Role.TARGET);
  }

  /**
   * Refuses blank-separated rows whose ids seem to contain spaces: the widths vary, and the third
   * field is a plain word.
   */
  private static void refuseSpacedIds(SampleRows data, int width, boolean blanks) throws BadRecord {
    if (blanks
        && data.anyRow(row -> row.width() == 2)
        && !data.ever(
            2, value -> SampleRows.isValue(value) || Ops.isWord(value) || value.startsWith("{"))) {
      throw new BadRecord(
          ("rows have 2 and %d words, as if ids held spaces; put such ids in quotes, give --format"
                  + " adjlist if each row lists a node's neighbours, or give --columns source,target"
                  + " if further words are no ids")
              .formatted(width));
    }
  }
}
