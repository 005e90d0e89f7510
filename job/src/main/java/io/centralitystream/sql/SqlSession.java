package io.centralitystream.sql;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.folder.Locations;
import io.centralitystream.format.columns.HeaderNames;
import io.centralitystream.format.options.Role;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.ScoreBatch;
import java.io.File;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.flink.annotation.Internal;
import org.apache.flink.api.dag.Transformation;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.table.api.SqlParserException;
import org.apache.flink.table.api.Table;
import org.apache.flink.table.api.TableConfig;
import org.apache.flink.table.api.TableException;
import org.apache.flink.table.api.ValidationException;
import org.apache.flink.table.api.bridge.java.StreamTableEnvironment;
import org.apache.flink.table.api.config.ExecutionConfigOptions;
import org.apache.flink.table.api.config.TableConfigOptions;
import org.apache.flink.table.api.internal.TableEnvironmentInternal;
import org.apache.flink.table.catalog.ResolvedCatalogTable;
import org.apache.flink.table.catalog.ResolvedSchema;
import org.apache.flink.table.operations.ModifyOperation;
import org.apache.flink.table.operations.Operation;
import org.apache.flink.table.operations.command.SetOperation;
import org.apache.flink.types.Row;

/** The tables that a script declares, in one job. Every fault is a {@link BadInputException}. */
@Internal
public final class SqlSession {
  private static final Set<String> DECLARATIONS =
      Set.of("CREATE", "ALTER", "DROP", "USE", "SET", "ADD", "LOAD");

  private static final ConfigOption<Boolean> DUPLICATES =
      ExecutionConfigOptions.TABLE_EXEC_SOURCE_CDC_EVENTS_DUPLICATE;

  private final StreamExecutionEnvironment env;
  private final StreamTableEnvironment tables;
  private final TableConfig config;
  private final SqlScript script;

  /**
   * Runs the statements.
   *
   * @param zone of TIMESTAMP columns, unless a setting names another
   * @param idle how long a partition may hold a table's watermarks back, unless a setting says so
   */
  public SqlSession(
      StreamExecutionEnvironment env,
      SqlScript script,
      List<String> jars,
      ZoneId zone,
      Duration idle) {
    this.env = env;
    this.script = script;
    tables = explained("Flink SQL", () -> StreamTableEnvironment.create(env));
    config = tables.getConfig();
    // TimeZone takes a name such as UTC+2 for GMT, but knows the offset.
    offer(TableConfigOptions.LOCAL_TIME_ZONE, TimeZone.getTimeZone(zone.normalized()).getID());
    offer(ExecutionConfigOptions.TABLE_EXEC_SOURCE_IDLE_TIMEOUT, idle);
    for (String jar : jars) {
      explained(
          "--jar " + jar, () -> tables.executeSql("ADD JAR '" + jar.replace("'", "''") + "'"));
    }
    script.statements().forEach(this::execute);
  }

  /** This leaves operators in the environment, so ask a session that never runs. */
  public boolean isBounded(String name) {
    return explained(label(name), () -> TableInput.isBounded(tables, find(name)));
  }

  /** The columns' roles, in words. This too leaves operators in the environment. */
  public String describe(String name, TableReading reading, CentralityOptions options) {
    return explained(
        label(name), () -> new TableInput(tables, find(name), reading, options).describe());
  }

  /** Changes with what a view selects, but not with where its tables are. */
  public String checksum(String name) {
    return lineage(name).checksum();
  }

  public EventStreams read(
      String name, TableReading reading, CentralityOptions options, Consumer<String> notes) {
    Table table = find(name);
    Optional<Boolean> stated = config.getOptional(DUPLICATES);
    boolean remedy = stated.orElseGet(() -> removesDuplicates(name, reading, options, notes));
    Supplier<EventStreams> planning =
        () -> new TableInput(tables, table, reading, options).events("centrality");
    EventStreams events =
        explained(label(name), () -> PlannedUids.with(config, DUPLICATES, remedy, planning));
    // The scores have no duplicates, and the remedy would add state to their way out.
    config.set(DUPLICATES, false);
    shipJars();
    return events;
  }

  /**
   * Debezium may deliver a change twice. EdgeKeeper sees to that by the key, but a view has none,
   * and so needs Flink's remedy.
   */
  private boolean removesDuplicates(
      String name, TableReading reading, CentralityOptions options, Consumer<String> notes) {
    EdgeColumns columns = EdgeColumns.of(find(name).getResolvedSchema(), reading, options);
    List<ResolvedCatalogTable> captures = lineage(name).changeCaptures();
    if (columns.keyed() || captures.isEmpty()) {
      return !columns.keyed() && !lacksRemedysState();
    }
    Optional<String> time = columns.nameOf(Role.TIME);
    String obstacle;
    if (captures.stream().anyMatch(table -> table.getResolvedSchema().getPrimaryKey().isEmpty())) {
      obstacle = "its table of changes declares no PRIMARY KEY";
    } else if (time.isPresent()
        && captures.stream()
            .anyMatch(table -> Lineage.mayTakeTimeFromMetadata(table, time.get()))) {
      // The remedy gives a delete its row's old time.
      obstacle =
          "its time may be METADATA; SET '%s' = 'true' puts exact last scores before exact times of deletes"
              .formatted(DUPLICATES.key());
    } else if (lacksRemedysState()) {
      obstacle = "the run began so; a new one would count it once";
    } else {
      return true;
    }
    notes.accept(
        "A change that reaches %s twice counts twice, since %s.".formatted(label(name), obstacle));
    return false;
  }

  /** Added at a restore, the remedy would drop the deletes of all earlier rows. */
  private boolean lacksRemedysState() {
    return Savepoints.named(env.getConfiguration())
        .filter(path -> Savepoints.lacks(path, "centrality-table-changelog-normalize-1"))
        .isPresent();
  }

  private Lineage lineage(String name) {
    return new Lineage((TableEnvironmentInternal) tables, quoted(name));
  }

  /** Returns whether the table takes updates and deletes. If not, it gets every update as a row. */
  public boolean write(String name, DataStream<ScoreBatch> updates, CentralityOptions options) {
    ScoreColumns.requireNodeMetrics(label(name), options);
    ResolvedSchema schema = find(name).getResolvedSchema();
    ScoreColumns columns =
        ScoreColumns.of(label(name), schema, config.getLocalTimeZone(), options.measures().size());
    String uid = "table-output-" + name;
    SingleOutputStreamOperator<Row> changes = ScoreRows.attach(updates, columns, uid);
    int before = env.getTransformations().size();
    boolean upserts =
        explained(
            label(name), () -> PlannedUids.plan(config, () -> insert(name, columns, changes)));
    List<Transformation<?>> all = env.getTransformations();
    for (Transformation<?> step : PlannedUids.pin(uid, all.subList(before, all.size()))) {
      // Reactive mode would raise the parallelism, and so mix up the order of the updates.
      if (step.getParallelism() == 1) {
        step.setMaxParallelism(1);
      }
    }
    shipJars();
    return upserts;
  }

  private boolean insert(
      String name, ScoreColumns columns, SingleOutputStreamOperator<Row> changes) {
    try {
      attach(columns.keyedTable(tables, changes), name);
      return true;
    } catch (TableException e) {
      if (!TableInput.refusesChanges(e)) {
        throw e;
      }
      attach(columns.logTable(tables, changes.getSideOutput(ScoreRows.logOf(columns))), name);
      return false;
    }
  }

  private void attach(Table rows, String name) {
    tables.createStatementSet().add(rows.insertInto(quoted(name))).attachAsDataStream();
  }

  private void execute(SqlScript.Statement statement) {
    String place = script.file() + ":" + statement.line();
    try {
      // CREATE TABLE AS SELECT would start a job of its own.
      Operation operation =
          DECLARATIONS.contains(statement.firstWord())
              ? ((TableEnvironmentInternal) tables).getParser().parse(statement.text()).get(0)
              : null;
      if (operation == null || operation instanceof ModifyOperation) {
        throw new BadInputException(
            place
                + ": --sql takes statements that declare, such as CREATE TABLE and CREATE VIEW, and"
                + " runs no query; make the query a view, and read it with --input table:NAME");
      }
      if (operation instanceof SetOperation set) {
        set(place, set);
      } else {
        tables.executeSql(statement.text());
      }
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw SqlErrors.ofStatement(script.file(), statement.line(), e);
    }
  }

  private void set(String place, SetOperation set) {
    String key = set.getKey().orElse("");
    if (!key.startsWith("table.")) {
      throw new BadInputException(
          place
              + ": SET takes the settings that start with 'table.'; give others with -D KEY=VALUE");
    }
    config.set(key, set.getValue().orElseThrow());
  }

  private Table find(String name) {
    try {
      return tables.from(quoted(name));
    } catch (ValidationException | SqlParserException e) {
      List<String> known = List.of(tables.listTables());
      String names = known.isEmpty() ? "none" : HeaderNames.listed(known);
      throw new BadInputException(
          "%s: %s declares no such table or view; it has %s"
              .formatted(label(name), script.file(), names));
    }
  }

  /** The tasks need the jars of --jar, ADD JAR and USING JAR too. */
  private void shipJars() {
    Set<String> urls =
        new LinkedHashSet<>(
            env.getConfiguration().getOptional(PipelineOptions.JARS).orElse(List.of()));
    int before = urls.size();
    for (Iterator<Row> rows = tables.executeSql("SHOW JARS").collect(); rows.hasNext(); ) {
      Path jar = Locations.resolve(String.valueOf(rows.next().getField(0)));
      if (!Locations.isLocal(jar)) {
        throw new BadInputException(jar + " is no local file; download the jar first");
      }
      urls.add(new File(jar.getPath()).toURI().toString());
    }
    if (urls.size() > before) {
      env.configure(new Configuration().set(PipelineOptions.JARS, List.copyOf(urls)));
    }
  }

  private <T> void offer(ConfigOption<T> option, T value) {
    if (config.getOptional(option).isEmpty()) {
      config.set(option, value);
    }
  }

  private static <T> T explained(String place, Supplier<T> step) {
    try {
      return step.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException e) {
      throw SqlErrors.of(place, e);
    }
  }

  private static String label(String name) {
    return "table:" + name;
  }

  /** On the command line, a name such as my-edges needs no backticks. */
  private static String quoted(String name) {
    return name.contains("`") ? name : "`" + name.replace(".", "`.`") + "`";
  }
}
