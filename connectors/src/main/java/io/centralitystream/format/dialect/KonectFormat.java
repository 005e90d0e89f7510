package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.Declared;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Delimiter;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.DelimitedRows;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.Records;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/** KONECT: a line like {@code % asym positive}, then source, target, weight and time. */
@Internal
public final class KonectFormat {
  private static final Pattern BANNER = Pattern.compile("%\\s*(sym|asym|bip)(?:\\s+([\\w-]+))?");

  private KonectFormat() {}

  public static boolean recognises(Head head) {
    return BANNER.matcher(head.banner()).matches();
  }

  public static Layout inspect(Head head) {
    Columns stated = head.input().columns();
    List<String> words = List.of(head.banner().substring(1).strip().split("\\s+"));
    SampleRows data = SampleRows.of(head, Delimiter.BLANKS, 0);
    Role third = words.contains("dynamic") ? Role.OP : Role.WEIGHT;
    Role[] roles = {Role.SOURCE, Role.TARGET, third, Role.TIME};
    ColumnMap columns =
        stated.byPlace()
            ? ColumnMap.of(stated.places())
            : ColumnMap.of(Arrays.copyOf(roles, data.usualWidth() >= 4 ? 4 : 3));
    if (words.contains("bip")) {
      columns.sourcePrefix = ColumnMap.LEFT;
      columns.targetPrefix = ColumnMap.RIGHT;
    }
    Decoder decoder = head.file().decoder();
    Records.Opener records =
        head.file().records(lines -> new DelimitedRows(lines, Delimiter.BLANKS, decoder, true));
    Layout layout =
        new Layout("KONECT " + String.join(" ", words), records, List.of(), data, columns);
    layout.directions.add(words.contains("asym") ? Declared.DIRECTED : Declared.UNDIRECTED);
    return layout.found("--format", "konect");
  }
}
