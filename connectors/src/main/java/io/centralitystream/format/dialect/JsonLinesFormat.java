package io.centralitystream.format.dialect;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Decoder;
import io.centralitystream.format.text.Head;
import io.centralitystream.format.text.LineRecords;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.value.Ops;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/** JSON Lines: an object on each line, whose fields are named as a header's columns are. */
@Internal
public final class JsonLinesFormat extends LineRecords {
  private static final Pattern WORD_FIELD = Pattern.compile("\"([^\"]*)\": ?\"([\\w-]+)\"");

  private final JsonRecord json;

  /** The names met so far for the fields of a row. */
  private final List<String> names;

  private JsonLinesFormat(Lines lines, InputOptions input, Decoder decoder) {
    super(lines, decoder);
    this.json = new JsonRecord(input, row);
    this.names =
        new ArrayList<>(Collections.nCopies(Role.values().length + input.where().size(), ""));
  }

  /** One bad line at the top does not hide the format. */
  public static boolean recognises(Head head) {
    List<String> first = head.dataTexts().limit(5).toList();
    long objects = first.stream().filter(line -> line.matches("(?s)\\s*\\{\\s*[\"'}].*")).count();
    return objects > 0 && 2 * objects >= first.size();
  }

  public static Layout inspect(Head head) {
    InputOptions input = head.input();
    Decoder decoder = head.file().decoder();
    JsonLinesFormat reader = new JsonLinesFormat(head.lines(), input, decoder);
    Set<String> unused = new LinkedHashSet<>();
    SampleRows data = SampleRows.of(reader, () -> reader.noteNames(unused));
    for (Role role : List.of(Role.WEIGHT, Role.TIME)) {
      String name = input.columns().names().getOrDefault(role, Columns.SKIP);
      if (!data.isEmpty()
          && !name.equals(Columns.SKIP)
          && reader.names.get(role.ordinal()).isEmpty()) {
        throw head.refusal(
            "--columns names " + Excerpt.quoted(name) + ", but there is no such field");
      }
    }
    reader.names.forEach(unused::remove);
    ColumnMap columns = reader.json.columns();
    columns.timeOptional = data.column(columns.at(Role.TIME)).isEmpty();
    Records.Opener records =
        head.file().records(lines -> new JsonLinesFormat(lines, input, decoder));
    Layout layout = new Layout("JSON Lines", records, reader.names, data, columns);
    layout.leftOut.addAll(unused);
    if (reader.names.get(Role.OP.ordinal()).isEmpty()) {
      head.dataTexts()
          .flatMap(line -> WORD_FIELD.matcher(line).results())
          .filter(field -> unused.contains(field.group(1)) && Ops.suggestsRemoval(field.group(2)))
          .findFirst()
          .ifPresent(field -> layout.hints.add(Ops.unusedHint(Excerpt.quoted(field.group(1)))));
    }
    return layout;
  }

  @Override
  public boolean next() throws BadRecord {
    if (!lines.nextData(true)) {
      return false;
    }
    lines.requireWhole();
    json.read(lines.bytes(), lines.start(), lines.end());
    return true;
  }

  private void noteNames(Set<String> all) {
    all.addAll(json.names());
    for (int field = 0; field < names.size(); field++) {
      String name = json.nameOf(field);
      if (name != null) {
        names.set(field, name);
      }
    }
  }
}
