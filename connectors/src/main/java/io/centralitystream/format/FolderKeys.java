package io.centralitystream.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.columns.NamedColumns;
import io.centralitystream.format.columns.SampleRows;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Columns;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.value.Ops;
import io.centralitystream.records.BadInputException;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Gives a file the columns that folders named {@code key=value} stand for, as in Hive and Spark. A
 * key takes a role only if none of the file's own columns has it.
 */
final class FolderKeys {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final List<Role> ENDS = List.of(Role.SOURCE, Role.TARGET);

  private final RawFile file;
  private final InputOptions input;
  private final RequiredColumns needs;
  private final Map<String, String> keys = new LinkedHashMap<>();
  private final Map<Role, String> claims = new EnumMap<>(Role.class);
  private final List<String> hints = new ArrayList<>();

  private FolderKeys(RawFile file, InputOptions input, RequiredColumns needs) {
    this.file = file;
    this.input = input;
    this.needs = needs;
    for (String folder : file.folders().split("/")) {
      int mark = folder.indexOf('=');
      if (mark > 0) {
        String value = folder.substring(mark + 1);
        keys.put(unescaped(folder.substring(0, mark)), value.equals(NULL) ? "" : unescaped(value));
      }
    }
  }

  static Layout inspect(RawFile file, InputOptions input, RequiredColumns needs) {
    FolderKeys folders = new FolderKeys(file, input, needs);
    return folders.keys.isEmpty() ? folders.own() : folders.joined(folders.settled());
  }

  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B"), UTF_8);
  }

  /** The file's own layout, once the keys that it overrules have given up their roles. */
  private Layout settled() {
    for (Role role : Role.values()) {
      keys.keySet().stream()
          .filter(key -> fits(role, key))
          .findFirst()
          .ifPresent(key -> claims.put(role, key));
    }
    if (ENDS.stream().anyMatch(claims::containsKey) && !lacksClaimedEnds()) {
      ENDS.forEach(this::giveUp);
    }
    Layout own = own();
    List<Role> overruled =
        claims.keySet().stream().filter(role -> !ENDS.contains(role) && has(own, role)).toList();
    overruled.forEach(this::giveUp);
    return overruled.isEmpty() ? own : own();
  }

  private boolean fits(Role role, String key) {
    String stated = input.columns().names().get(role);
    String value = keys.getOrDefault(key, "");
    if (stated != null) {
      return !input.columns().skips(role) && Role.key(stated).equals(Role.key(key));
    }
    boolean named = Role.named(key) == role;
    return switch (role) {
      case SOURCE, TARGET -> named && !input.columns().byPlace();
      case END -> false;
      case WEIGHT -> named && needs.weight();
      case TIME ->
          !input.snapshots()
              && ((named && (value.isEmpty() || SampleRows.isValue(value)))
                  || (needs.time() && SampleRows.isEvidentTime(value)));
      case OP ->
          Role.key(key).equals("op")
              || (named && Ops.named(value) != null)
              || (HeaderNames.perhapsOp(key) && Ops.isWord(value));
    };
  }

  /** Whether a header names just the ends that no key stands for, unlike a file in source=web/. */
  private boolean lacksClaimedEnds() {
    try {
      Layout own = own();
      return ENDS.stream()
          .allMatch(end -> claims.containsKey(end) ? !has(own, end) : own.columns.has(end));
    } catch (BadInputException withoutThatEnd) {
      return false;
    }
  }

  private boolean has(Layout layout, Role role) {
    String key = Role.key(claims.getOrDefault(role, ""));
    List<String> names = layout.allNames().toList();
    if (names.stream().anyMatch(name -> Role.key(name).equals(key))) {
      return true;
    }
    if (input.columns().names().containsKey(role)) {
      return false;
    }
    if (ENDS.contains(role)) {
      return names.stream().anyMatch(name -> Role.named(name) == role);
    }
    int place = layout.columns.at(role);
    if (!layout.nameOf(place).isEmpty() || !layout.data.column(place).isEmpty()) {
      return true;
    }
    return role == Role.TIME
        && needs.time()
        && IntStream.range(0, layout.data.widest()).anyMatch(c -> holdsSpareTimes(layout, c));
  }

  private static boolean holdsSpareTimes(Layout layout, int column) {
    boolean named = NamedColumns.namesTime(layout.nameOf(column));
    return !layout.columns.uses(column)
        && layout.data.mostly(column, named ? SampleRows::isValue : SampleRows::isEvidentTime);
  }

  private void giveUp(Role role) {
    String key = claims.remove(role);
    if (key != null) {
      hints.add(
          "the files have their own %s, so the folders' %s is not used for it"
              .formatted(role, Excerpt.quoted(key)));
    }
  }

  /** Inspects the file without looking for the roles that keys have. */
  private Layout own() {
    Columns stated = input.columns();
    InputOptions how = input;
    for (Role role : claims.keySet()) {
      stated = stated.naming(role, ENDS.contains(role) ? Columns.SKIP : null);
      how = ENDS.contains(role) ? how.withHeader(InputOptions.Header.YES) : how;
    }
    RequiredColumns left =
        new RequiredColumns(
            needs.time() && !claims.containsKey(Role.TIME),
            needs.weight() && !claims.containsKey(Role.WEIGHT),
            needs.combinesWeights());
    return Formats.inspect(file, how.withColumns(stated), left);
  }

  /** Puts the keys that are read behind the file's columns. The others are only named. */
  private Layout joined(Layout layout) {
    ColumnMap columns = layout.columns;
    List<String> read =
        keys.keySet().stream()
            .filter(key -> claims.containsValue(key) || isTested(key, layout))
            .toList();
    for (String key : keys.keySet()) {
      String value = keys.getOrDefault(key, "");
      // A snapshot's time is read from its path.
      if (read.contains(key) || (input.snapshots() && SampleRows.isEvidentTime(value))) {
        continue;
      }
      if (!columns.has(Role.OP) && !claims.containsKey(Role.OP) && Ops.suggestsRemoval(value)) {
        hints.add(Ops.unusedHint("the folders' " + Excerpt.quoted(key)));
      }
      layout.leftOut.add(key + "=/");
    }
    layout.hints.addAll(hints);
    if (read.isEmpty()) {
      return layout;
    }
    int last = Math.max(columns.type, columns.last());
    boolean fixed = columns.width != Integer.MAX_VALUE;
    int place =
        fixed
            ? columns.width
            : Math.max(last + 1, Math.max(layout.names.size(), layout.data.widest()));
    columns.width += fixed ? read.size() : 0;
    claims.forEach((role, key) -> columns.put(role, place + read.indexOf(key)));
    columns.timeOptional &= !claims.containsKey(Role.TIME);
    List<String> names = new ArrayList<>(layout.names);
    names.addAll(Collections.nCopies(place - names.size(), ""));
    names.addAll(read);
    for (int i = 0; i < columns.tested.length; i++) {
      int key = input.where().get(i).placeAmong(read);
      columns.tested[i] = key < 0 ? columns.tested[i] : place + key;
    }
    List<String> values = read.stream().map(keys::get).toList();
    Records.Opener own = layout.records;
    layout.records = bytes -> new Joined(own.open(bytes), place, values);
    layout.names = names;
    layout.data = SampleRows.of(layout.records.open());
    return layout;
  }

  private boolean isTested(String key, Layout layout) {
    return input.where().stream()
        .anyMatch(test -> test.placeAmong(List.of(key)) == 0 && test.placeAmong(layout.names) < 0);
  }

  private static final class Joined extends Records {
    private final Records own;
    private final int place;
    private final List<String> values;

    Joined(Records own, int place, List<String> values) {
      super(own.row().decoder());
      this.own = own;
      this.place = place;
      this.values = values;
    }

    @Override
    public boolean next() throws BadRecord {
      boolean more = own.next();
      if (more) {
        row.set(own.row(), own.row().size() == 0 ? 0 : place, values);
      }
      return more;
    }

    @Override
    public long line() {
      return own.line();
    }

    @Override
    public String text() {
      return own.text();
    }

    @Override
    public void close() {
      own.close();
    }
  }
}
