package io.centralitystream.cli.run;

import org.apache.flink.annotation.Internal;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.graph.StreamGraph;

/** Where a job runs: in this JVM, or on the cluster of {@code flink run}. */
@Internal
public interface Runner extends AutoCloseable {
  /** How the wait for a job ended. A failure is an exception instead. */
  sealed interface Outcome {}

  /** The input has ended, and all results are committed. */
  record Done(Summary summary) implements Outcome {}

  /**
   * The user stopped it.
   *
   * @param saved if at a savepoint, with all results so far committed
   * @param unwritten how many of those a database has not taken
   */
  record Stopped(boolean saved, long unwritten) implements Outcome {}

  /** It goes on without this client. */
  record Detached() implements Outcome {}

  /** The job that has been built, under this name unless a setting gives another. */
  static StreamGraph graphOf(StreamExecutionEnvironment env, String name) {
    StreamGraph job = env.getStreamGraph();
    job.setJobName(env.getConfiguration().getOptional(PipelineOptions.NAME).orElse(name));
    return job;
  }

  StreamExecutionEnvironment environment();

  /** Fails if the job could not be submitted, while no output has been touched yet. */
  default void awaitReady() throws Exception {}

  Outcome run(StreamGraph job) throws Exception;

  @Override
  default void close() {}
}
