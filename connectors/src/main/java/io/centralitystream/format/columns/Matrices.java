package io.centralitystream.format.columns;

import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.value.Numbers;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.flink.annotation.Internal;

/** Recognises adjacency and incidence matrices, whose cells would be misread as ids. */
@Internal
public final class Matrices {
  private static final Pattern ZERO = Pattern.compile("0([.,]0*)?(e[+-]0+)?");
  private static final Pattern ONE = Pattern.compile("-?1([.,]0*)?(e[+-]0+)?");

  private Matrices() {}

  /** The names are empty where there is no header. */
  public static void refuse(List<String> names, SampleRows data) throws BadRecord {
    int columns = Math.max(names.size(), data.widest());
    if (columns < 3 || data.size() < 2) {
      return;
    }
    boolean mirrored =
        names.size() > 2
            && data.size() <= names.size()
            && data.always(1, Numbers::isNumber)
            && names
                .subList(1, names.size())
                .equals(data.column(0).stream().limit(names.size() - 1L).toList());
    // A matrix's column labels recur as row labels, so its header may have been read as data.
    List<String> first = data.rows().get(0).values();
    boolean headed = names.isEmpty() && (first.get(0).isEmpty() || !data.rows().get(0).hasValue());
    if (mirrored
        || (headed ? isMatrix(first, data.from(1), columns) : isMatrix(names, data, columns))) {
      throw new BadRecord(
          "this seems to be an %s; write one edge on each row, or if each row is one, give --columns"
              .formatted(
                  mirrored ? "adjacency matrix" : "adjacency matrix or an incidence matrix"));
    }
  }

  private static boolean isMatrix(List<String> names, SampleRows data, int columns) {
    boolean labelled = !new ColumnProfile(data, 0).hasRepeats();
    int first = labelled && !data.always(0, Matrices::isBinary) ? 1 : 0;
    List<String> cells =
        IntStream.range(first, Math.min(columns, first + 32))
            .mapToObj(data::column)
            .flatMap(List::stream)
            .toList();
    boolean corner = !names.isEmpty() && names.get(0).isEmpty();
    if (cells.stream().allMatch(Matrices::isBinary)) {
      // The rows of a star, such as "7 0 1", are all 0 and 1 too, but their columns are constant.
      return (corner || columns - first > 2)
          && IntStream.range(first, columns).filter(c -> varies(data, c)).count() > 1;
    }
    double zeros = cells.stream().filter(ZERO.asMatchPredicate()).count();
    boolean wide = columns - first > (corner ? 2 : 4);
    return ((wide && zeros >= cells.size() / 4.0 && hasZeros(data, first, first + 1))
            || hasZeroDiagonal(data, first, columns)
            || hasZeroDiagonal(data, 0, columns))
        && cells.stream().allMatch(Numbers::isNumber);
  }

  private static boolean varies(SampleRows data, int column) {
    return data.rows().stream().map(row -> row.at(column)).distinct().count() > 1;
  }

  /** Whether a fifth of each column is 0, which would be too many for ids. */
  private static boolean hasZeros(SampleRows data, int... columns) {
    return IntStream.of(columns)
        .allMatch(c -> 5 * data.count(row -> ZERO.matcher(row.at(c)).matches()) >= data.size());
  }

  private static boolean hasZeroDiagonal(SampleRows data, int first, int columns) {
    int rows = data.size();
    return rows > 2
        && (rows == columns - first || (rows < columns - first && rows > 100))
        && IntStream.range(0, rows)
            .allMatch(i -> ZERO.matcher(data.rows().get(i).at(first + i)).matches());
  }

  private static boolean isBinary(String value) {
    return ZERO.matcher(value).matches() || ONE.matcher(value).matches();
  }
}
