package io.centralitystream.cli;

import static io.centralitystream.records.BadInputException.require;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.cli.console.Failures;
import io.centralitystream.cli.console.Terminal;
import io.centralitystream.cli.options.FlinkFlags;
import io.centralitystream.cli.options.GraphFlags;
import io.centralitystream.cli.options.OutputFlags;
import io.centralitystream.cli.options.RemoteFlags;
import io.centralitystream.cli.options.SourceFlags;
import io.centralitystream.cli.options.SqlFlags;
import io.centralitystream.cli.resume.Disks;
import io.centralitystream.cli.resume.Restore;
import io.centralitystream.cli.resume.RunFolders;
import io.centralitystream.cli.resume.RunFolders.Anew;
import io.centralitystream.cli.resume.RunFolders.Finished;
import io.centralitystream.cli.resume.RunFolders.Resumed;
import io.centralitystream.cli.resume.RunFolders.Start;
import io.centralitystream.cli.resume.StateDir;
import io.centralitystream.cli.run.Cluster;
import io.centralitystream.cli.run.Embedded;
import io.centralitystream.cli.run.EmbeddedRunner;
import io.centralitystream.cli.run.InputOpener;
import io.centralitystream.cli.run.RemoteStreams;
import io.centralitystream.cli.run.RunEpilogue;
import io.centralitystream.cli.run.RunInput;
import io.centralitystream.cli.run.Runner;
import io.centralitystream.cli.run.SqlStreams;
import io.centralitystream.cli.run.SummaryCollector;
import io.centralitystream.folder.FolderOutput;
import io.centralitystream.folder.FolderOutput.Run;
import io.centralitystream.folder.OutputFolder;
import io.centralitystream.folder.RunInfo;
import io.centralitystream.kafka.Topic;
import io.centralitystream.metrics.ChosenMetrics;
import io.centralitystream.pipeline.CentralityPipeline;
import io.centralitystream.pipeline.IdWatch;
import io.centralitystream.pipeline.runtime.Wiring;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Rejected;
import io.centralitystream.records.ResultStreams;
import io.centralitystream.settings.Combinations;
import java.io.Closeable;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Checks the options and the input, decides how to start, builds the job, and runs it. */
@Command(
    name = "run",
    description = "Compute the scores of a stream of edge events.",
    customSynopsis = "centrality run --input X [--output X]... [OPTION]...",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  centrality run --input edges.csv",
      "  centrality run --input messages.txt.gz --columns source,target,time --window 1d \\",
      "      --edge-ttl 2w --output out",
      "  centrality run --input 'days/*.txt' --snapshots --metrics laplacian --output out",
      "  centrality run --input kafka://broker:9092/edges --output kafka://broker:9092/scores \\",
      "      --state-dir state --resume",
      "  centrality run --input days --once --window 1d --state-dir state --resume --output out",
      "  centrality run --sql tables.sql --input table:friendships --output table:scores"
    })
final class RunCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Mixin(name = "Input")
  private SourceFlags source;

  @Mixin(name = "Output")
  private OutputFlags outputs;

  @Mixin(name = "Graph and scores")
  private GraphFlags graph;

  @Mixin(name = "Kafka and PostgreSQL")
  private RemoteFlags servers;

  @Mixin(name = "Flink SQL")
  private SqlFlags sql;

  @Mixin(name = "Flink")
  private FlinkFlags flink;

  @Option(names = "--quiet", description = "Show no progress and no notes.")
  private boolean quiet;

  @Override
  public Integer call() throws Exception {
    Terminal terminal = new Terminal(spec.commandLine().getErr(), quiet);
    Embedded.initializeFileSystems(flink.settings());
    List<OutputFolder> folders = outputs.folders();
    StateDir state = flink.stateDir();
    boolean once = source.reading().once();
    RunEpilogue ending =
        new RunEpilogue(spec.commandLine().getOut(), terminal, outputs, state, once);
    Configuration settings = flink.requested();
    Optional<Runner.Outcome> earlier = Application.rejoin(once, settings);
    if (earlier.isPresent()) {
      return ending.show(earlier.get(), false);
    }
    sql.requireToFit(source.input(), outputs.remote());
    SqlStreams tables = new SqlStreams(sql, source, servers.topicReading(), settings, terminal);
    RemoteStreams remote = new RemoteStreams(servers, tables, terminal);
    RunInput input = new InputOpener(source, graph, remote, terminal::note).open();
    Combinations.checkForJob(input.options());
    Combinations.noteForJob(input.options()).ifPresent(terminal::note);
    if (Cluster.onlyPlans()) {
      // Flink takes the plan instead of running it, so nothing is prepared.
      Runner planner = new Cluster(settings, input.bounded(), false);
      return ending.show(
          planner.run(build(planner, input, remote, true, new Anew())), input.bounded());
    }
    for (OutputFolder folder : folders) {
      folder.requireUsable(input.files());
    }
    RunFolders places =
        new RunFolders(folders, state, describe(input, state != null), terminal::warn);
    try (Closeable lock = places.lock()) {
      for (OutputFolder folder : folders) {
        folder.requireNothingInTheWay(outputs.report() && input.ends());
      }
      input.attributes().check(folders);
      Start start = decideStart(places, settings);
      if (start instanceof Finished finished) {
        if (SqlFlags.isTable(input.name())) {
          terminal.warn(
              input.name()
                  + " was not read again, and may have changed since; --overwrite in place of --resume reads it anew.");
        }
        return ending.alreadyFinished(finished.summary());
      }
      if (start instanceof Resumed resumed) {
        terminal.note(
            "Resuming from the last checkpoint in " + Objects.requireNonNull(state).name() + ".");
        settings.set(StateRecoveryOptions.SAVEPOINT_PATH, resumed.checkpoint().toString());
        // CLAIM lets Flink delete it later. It is set as text, since its type differs in Flink 2.
        settings.setString(StateRecoveryOptions.RESTORE_MODE.key(), "CLAIM");
      }
      return run(input, remote, settings, places, start, terminal, ending);
    }
  }

  /** A cluster that restores the job runs it with its old arguments, --overwrite included. */
  private Start decideStart(RunFolders places, Configuration settings) throws IOException {
    boolean overwrite = outputs.overwrite();
    if (Cluster.savepoint().isPresent()) {
      return places.fromSavepoint(Cluster.savepoint().get());
    }
    Optional<Start> resumed = outputs.resume() ? places.resumed() : Optional.empty();
    if (resumed.isPresent()) {
      return resumed.get();
    }
    if (settings.contains(StateRecoveryOptions.SAVEPOINT_PATH)) {
      require(
          !overwrite,
          "a savepoint goes on with earlier results; leave out --overwrite, or name a new --output");
      return places.fromSavepoint(new Path(settings.get(StateRecoveryOptions.SAVEPOINT_PATH)));
    }
    if (outputs.resume()) {
      return places.anewIfNothingCommitted();
    }
    return overwrite ? new Anew() : places.anew();
  }

  private int run(
      RunInput input,
      RemoteStreams remote,
      Configuration settings,
      RunFolders places,
      Start start,
      Terminal terminal,
      RunEpilogue ending)
      throws Exception {
    boolean cluster = Cluster.isPresent();
    boolean anew = start instanceof Anew;
    boolean resumable = cluster || settings.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY);
    // Unfinished part files may be deleted only if no checkpoint elsewhere can refer to them.
    boolean mayTidy = !resumable || (anew && (cluster || flink.stateDir() != null));
    boolean tidy = false;
    try (Runner runner =
        cluster
            ? new Cluster(settings, input.bounded(), input.once())
            : embedded(input, settings, terminal)) {
      StreamGraph job = build(runner, input, remote, resumable, start);
      Restore.fit(
          runner.environment(), job, Cluster.savepoint().isEmpty(), CentralityPipeline.KERNEL_UIDS);
      runner.awaitReady();
      remote.prepare(anew);
      places.prepare(start, !input.options().pairs().isEmpty());
      input.attributes().write(outputs.folders());
      Runner.Outcome outcome;
      try {
        outcome = runner.run(job);
      } catch (Exception e) {
        // A cluster's job may outlive a client that has lost touch with it.
        tidy = !cluster || Failures.isBadInput(e);
        throw start instanceof Resumed resumed ? Restore.explained(e, resumed.checkpoint()) : e;
      }
      tidy = !cluster && outcome instanceof Runner.Stopped;
      return ending.show(outcome, input.ends());
    } finally {
      if (tidy && mayTidy) {
        places.tidyUnlessResumable(start);
      }
    }
  }

  private Runner embedded(RunInput input, Configuration settings, Terminal terminal)
      throws IOException {
    // A table's connector does not say which of its failures will pass, so a bounded run stops.
    boolean mayRecover =
        !input.bounded()
            || Topic.isUrl(input.name())
            || !outputs.remote().stream().allMatch(SqlFlags::isTable);
    Disks disks = new Disks(outputs.folders(), flink.stateDir());
    return new EmbeddedRunner(settings, flink.webUiPort(), input, mayRecover, disks, terminal);
  }

  private StreamGraph build(
      Runner runner, RunInput input, RemoteStreams remote, boolean resumable, Start start)
      throws Exception {
    CentralityOptions options = input.options();
    StreamExecutionEnvironment env = runner.environment();
    EventStreams events = input.events().apply(env);
    CentralityOptions columns = options.withIntervals();
    ResultStreams results = CentralityPipeline.buildFrom(events, columns, input.origins());
    DataStream<Rejected> rejected =
        Wiring.toFirstSubtask(
            results.rejectedWeights().map(events::rejectedAnd).orElse(events.rejected()));
    Run ifBounded = source.isOfFiles() ? Run.OF_FILES : Run.BOUNDED;
    List<OutputFolder> folders = outputs.folders();
    for (int place = 0; place < folders.size(); place++) {
      new FolderOutput(folders.get(place), place, start.id(), outputs.rawIds(), resumable)
          .attach(results, rejected, columns, input.bounded() ? ifBounded : Run.ENDLESS);
    }
    if (!input.bounded() || input.totalBytes() == 0) {
      IdWatch.attach(results.edges(), options.tables());
    }
    SummaryCollector.attach(results.finalScores(), rejected, columns, input.bounded());
    boolean overwrite = start instanceof Anew && outputs.overwrite();
    remote.write(outputs.remote(), results, rejected, options, overwrite, input.once());
    return Runner.graphOf(env, "Centrality of " + Terminal.printable(input.name()));
  }

  private RunFolders.Run describe(RunInput input, boolean withState) {
    Map<String, String> exactly = new HashMap<>(input.reading());
    if (withState) {
      Optional<String> checksum = input.checksum().get();
      checksum.ifPresent(sum -> exactly.put("--input", "content with checksum " + sum));
    }
    boolean onlyFolders =
        outputs.remote().isEmpty()
            && servers.pathsTopic() == null
            && servers.rejectedTopic() == null;
    return new RunFolders.Run(
        info(input.name(), input).withReading(input.reading()),
        info(input.identity(), input).withReading(exactly),
        !input.bounded(),
        onlyFolders);
  }

  private RunInfo info(String name, RunInput input) {
    boolean estimates = new ChosenMetrics(input.options()).hasEstimates();
    return RunInfo.of(name, input.options(), estimates, outputs.rawIds(), Cluster.fixedJobId());
  }
}
