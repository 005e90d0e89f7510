package io.centralitystream.cli.run;

import java.time.Duration;
import org.apache.flink.api.common.RuntimeExecutionMode;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.ConfigOption;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;

/**
 * The Flink settings that the job wants, unless someone has set them.
 *
 * @param given what someone has set
 * @param config takes the defaults
 */
record JobDefaults(Configuration given, Configuration config) {
  static final Duration FILE_CHECKPOINTS = Duration.ofSeconds(30);

  /** Completes a copy of the settings. */
  JobDefaults(Configuration given) {
    this(given, new Configuration(given));
  }

  /** Those that hold wherever the job runs. */
  void offerCommon(Duration checkpointInterval) {
    offer(ExecutionOptions.RUNTIME_MODE, RuntimeExecutionMode.STREAMING);
    offer(StateBackendOptions.STATE_BACKEND, "rocksdb");
    offer(CheckpointingOptions.INCREMENTAL_CHECKPOINTS, true);
    offer(CheckpointingOptions.CHECKPOINTING_INTERVAL, checkpointInterval);
    offer(PipelineOptions.OBJECT_REUSE, true);
    offer(PipelineOptions.GENERIC_TYPES, false);
    // A window crosses several shuffles, and waits this long at each.
    offer(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(5));
  }

  /** Leaves a setting alone that is given under any of its old or new names. */
  <T> void offer(ConfigOption<T> option, T value) {
    if (!given.contains(option)) {
      config.set(option, value);
    }
  }
}
