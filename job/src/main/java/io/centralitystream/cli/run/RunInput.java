package io.centralitystream.cli.run;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.attributes.AttributeWriter;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Origins;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.jspecify.annotations.Nullable;

/**
 * A run's input, once it has been inspected.
 *
 * @param name for people, without secrets
 * @param identity what must be the same for a checkpoint's positions to apply
 * @param reading how it is read, by the flags that would change that; never empty
 * @param checksum of the content, where that has an end and can be read twice
 * @param options with what the input settles: its direction, its default window, and the pairs
 * @param files the files, folders and globs that it reads
 * @param once whether it has no end, but the run stops at what is there now
 * @param totalBytes 0 where it is unknown
 * @param origins null unless bad records are skipped
 */
@Internal
public record RunInput(
    String name,
    String identity,
    Map<String, String> reading,
    Supplier<Optional<String>> checksum,
    CentralityOptions options,
    List<Path> files,
    boolean bounded,
    boolean once,
    long totalBytes,
    @Nullable Origins origins,
    AttributeWriter attributes,
    Function<StreamExecutionEnvironment, EventStreams> events) {
  /** Whether the run gets to final scores by itself. */
  public boolean ends() {
    return bounded || once;
  }
}
