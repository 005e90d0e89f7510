package io.centralitystream.cli.run;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.SourceFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.kafka.TopicReading;
import io.centralitystream.records.BadInputException;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Origins;
import io.centralitystream.records.ScoreBatch;
import io.centralitystream.sql.SqlScript;
import io.centralitystream.sql.SqlSession;
import io.centralitystream.sql.TableReading;
import java.util.HashMap;
import java.util.Map;
import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * Connects a run to the tables of {@code --sql}. Flink's table classes load only when it is used.
 */
@Internal
public final class SqlStreams {
  private final SqlFlags flags;
  private final SourceFlags source;
  private final TopicReading timing;
  private final Configuration settings;
  private final Terminal terminal;

  private @Nullable SqlScript script;
  private @Nullable SqlSession session;

  /** The table of edges, as a session that never runs has found it. */
  record Input(SqlSession inspection, String name, TableReading reading, boolean bounded) {
    String note(CentralityOptions options) {
      return "Reading %s, which %s: %s"
          .formatted(
              reading.name(),
              bounded ? "is bounded" : "has no end",
              inspection.describe(name, reading, options));
    }

    /** What a resumed run compares with the earlier one. */
    Map<String, String> flags() {
      Map<String, String> flags = new HashMap<>(reading.input().reading());
      flags.put("--sql", "a query with checksum " + inspection.checksum(name));
      return flags;
    }

    @Nullable Origins origins() {
      return reading.skipsBadRows(bounded) ? reading::origin : null;
    }
  }

  public SqlStreams(
      SqlFlags flags,
      SourceFlags source,
      TopicReading timing,
      Configuration settings,
      Terminal terminal) {
    this.flags = flags;
    this.source = source;
    this.timing = timing;
    this.settings = settings;
    this.terminal = terminal;
  }

  /** The job's environment depends on whether the input ends, so this plans in a spare one. */
  Input inspect() {
    InputOptions how = source.reading();
    require(
        !source.watches()
            && source.base() == null
            && !how.snapshots()
            && how.format() == InputOptions.Format.AUTO,
        "--watch, --base, --snapshots and --format are not for a table; its CREATE statement says what is read");
    require(how.where().isEmpty(), "--where is not for a table; read a view with a WHERE clause");
    require(
        timing.start() == TopicReading.Start.EARLIEST && !timing.skipsLoss(),
        "--start and --on-data-loss are not for a table; use its options, such as 'scan.startup.mode'");
    String name = SqlFlags.tableName(source.input());
    SqlSession inspection = open(new StreamExecutionEnvironment(new Configuration(settings)));
    boolean bounded = inspection.isBounded(name);
    require(
        bounded || !timing.stopAtEnd(),
        "--stop-at-end is not for a table; give a Kafka table 'scan.bounded.mode' = 'latest-offset'");
    TableReading reading =
        new TableReading(
            source.input(),
            how,
            timing.disorder(),
            timing.idle(),
            timing.future(),
            timing.followsClock());
    return new Input(inspection, name, reading, bounded);
  }

  EventStreams read(StreamExecutionEnvironment env, Input table, CentralityOptions options) {
    return session(env).read(table.name(), table.reading(), options, terminal::note);
  }

  void write(String output, DataStream<ScoreBatch> updates, CentralityOptions options) {
    SqlSession tables = session(updates.getExecutionEnvironment());
    if (!tables.write(SqlFlags.tableName(output), updates, options)) {
      terminal.note(
          output
              + " takes no upserts, so it gets a row for each update, with NULL for a node that is gone.");
    }
  }

  private SqlSession session(StreamExecutionEnvironment env) {
    if (session == null) {
      session = open(env);
    }
    return session;
  }

  private SqlSession open(StreamExecutionEnvironment env) {
    if (script == null) {
      script = SqlScript.read(flags.file(), System.getenv());
    }
    try {
      return new SqlSession(env, script, flags.jars(), source.reading().timezone(), timing.idle());
    } catch (NoClassDefFoundError e) {
      throw new BadInputException(
          "--sql needs Flink's table jars, but %s is missing; put those of lib/table into Flink's lib folder"
              .formatted(e.getMessage()));
    }
  }
}
