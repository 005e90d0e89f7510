package io.centralitystream.format;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.api.PairTables;
import io.centralitystream.format.columns.ColumnMap;
import io.centralitystream.format.dialect.Layout;
import io.centralitystream.format.options.Excerpt;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.options.InputOptions.DecimalMark;
import io.centralitystream.format.options.RequiredColumns;
import io.centralitystream.format.options.Role;
import io.centralitystream.format.text.BadRecord;
import io.centralitystream.format.text.Lines;
import io.centralitystream.format.text.RawFile;
import io.centralitystream.format.text.Records;
import io.centralitystream.format.text.TextFile;
import io.centralitystream.format.text.ZipArchive;
import io.centralitystream.format.value.Numbers;
import io.centralitystream.format.value.Times;
import io.centralitystream.records.BadInputException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;

/** The file of {@code --demand}: trips written as weighted edges may be, or a TNTP trips file. */
@Internal
public final class DemandFile {
  private static final Pattern ORIGIN = Pattern.compile("(?i)\\s*origin\\s+(\\d+)\\s*");
  private static final Pattern TRIPS = Pattern.compile("\\s*(\\d+)\\s*:\\s*(\\S+)\\s*");

  private static final Set<String> WEIGHT_NAMES =
      Set.of("weight", "trips", "demand", "flow", "volume", "count");

  private final RawFile file;
  private final InputOptions input;
  private final Map<CentralityOptions.Pair, Double> trips = new LinkedHashMap<>();
  private final Map<String, String> sharedIds = new HashMap<>();

  private DemandFile(RawFile file, InputOptions input) {
    this.file = file;
    this.input = input.forPairs().withDecimalMark(input.decimalMark());
  }

  /** Repeated rows add up. Without a column of weights, each row is one trip. */
  public static Map<CentralityOptions.Pair, Double> read(
      RawFile file, InputOptions input, Consumer<String> notes) {
    DemandFile demand = new DemandFile(file, input);
    if (demand.isTntp()) {
      demand.readTntp();
    } else {
      demand.readTable(notes);
    }
    if (demand.trips.isEmpty()) {
      throw new BadInputException(
          file.name() + ": there are no trips; write source,target,weight on each line");
    }
    return demand.trips;
  }

  private boolean isTntp() {
    return !file.startsWith("PAR1")
        && !ZipArchive.recognises(file)
        && new TextFile(file, input).start().lines().anyMatch(ORIGIN.asMatchPredicate());
  }

  private void readTable(Consumer<String> notes) {
    Layout layout = inspect();
    ColumnMap columns = layout.columns;
    int weights = columns.at(Role.WEIGHT);
    boolean weighted = !layout.data.column(weights).isEmpty();
    notes.accept(
        weighted
            ? "The trips in %s have the weights in %s."
                .formatted(file.name(), layout.label(weights))
            : "%s has no column called weight, so each row is one trip.".formatted(file.name()));
    Numbers numbers =
        new Numbers(
            input.decimalMark(),
            layout.usualMark,
            () -> new AmbiguityScan(layout).decimalMark(weights));
    EventMaker ends =
        new EventMaker(Times.alone(input), input.withSnapshots(true), CentralityOptions.defaults());
    try (Records rows = layout.records.open()) {
      rows.forEach(
          file.name(),
          row -> {
            EdgeEvent trip = ends.make(row, columns, 0, 0);
            if (trip.op() != EdgeEvent.Op.ADD) {
              throw new BadRecord("trips cannot be removed; leave out such rows");
            }
            String text = row.text(row.readable(weights));
            double weight =
                !weighted ? 1 : text.isEmpty() ? Double.NaN : numbers.value(row, weights);
            add(trip.source(), trip.target(), weight, text);
            if (layout.symmetric) {
              add(trip.target(), trip.source(), weight, text);
            }
          });
    }
  }

  /** Rewords the readers' refusals, since the options that they advise apply only to the edges. */
  private Layout inspect() {
    try {
      Layout plain = Formats.inspect(file, input, RequiredColumns.NONE);
      List<String> named =
          plain
              .allNames()
              .filter(name -> WEIGHT_NAMES.contains(Role.key(name)) && !name.contains(","))
              .toList();
      InputOptions how = named.size() == 1 ? input.withColumns("weight=" + named.get(0)) : input;
      return Formats.inspect(file, how, new RequiredColumns(false, true));
    } catch (BadInputException e) {
      throw new BadInputException(
          String.valueOf(e.getMessage())
              .replace("--weights", "--demand")
              .replaceFirst(
                  "; [^;]*--(columns|delimiter).*", "; give it the header source,target,weight"));
    }
  }

  private void readTntp() {
    TextFile text = new TextFile(file, input);
    Numbers numbers = Numbers.alone(DecimalMark.POINT);
    String origin = "";
    try (Lines lines = text.lines()) {
      while (lines.next()) {
        String line = text.decoder().lenient(lines.bytes(), lines.start(), lines.end()).strip();
        Matcher heading = ORIGIN.matcher(line);
        try {
          lines.requireWhole();
          if (heading.matches()) {
            origin = heading.group(1);
          } else if (!line.matches("([<~#].*)?")) {
            addEntries(origin, line, numbers);
          }
        } catch (BadRecord e) {
          throw e.at(file.name(), lines.number());
        }
      }
    }
  }

  private void addEntries(String origin, String line, Numbers numbers) throws BadRecord {
    for (String entry : line.split(";")) {
      Matcher parts = TRIPS.matcher(entry);
      if (origin.isEmpty() || !parts.matches()) {
        throw new BadRecord(
            "expected a line such as 'Origin 1', and below it trips such as '2 : 40.5;'");
      }
      add(origin, parts.group(1), numbers.value(parts.group(2)), parts.group(2));
    }
  }

  private void add(String source, String target, double weight, String text) throws BadRecord {
    if (!(weight >= 0 && weight <= PairTables.GREATEST_WEIGHT)) {
      throw new BadRecord(
          "the weight %s is no number from 0 to 1e50; mend it, or leave the row out"
              .formatted(Excerpt.quoted(text)));
    }
    trips.merge(new CentralityOptions.Pair(shared(source), shared(target)), weight, Double::sum);
  }

  private String shared(String id) {
    return sharedIds.computeIfAbsent(id, same -> same);
  }
}
