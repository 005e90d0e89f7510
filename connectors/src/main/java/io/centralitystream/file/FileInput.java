package io.centralitystream.file;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.format.InputOptions;
import io.centralitystream.records.EventStreams;
import io.centralitystream.records.Rejected;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A file, folder or glob, inspected and ready to be read. */
public final class FileInput {
  public static final String BYTES_READ = "bytesRead";
  public static final String REJECTED = "rejected";

  public static FileInput open(String location, InputOptions input, CentralityOptions options) {
    throw new UnsupportedOperationException();
  }

  public static FileInput openBase(
      String location, InputOptions input, CentralityOptions options, long timeMicros) {
    throw new UnsupportedOperationException();
  }

  public static List<CentralityOptions.Pair> readPairs(String location, InputOptions input) {
    throw new UnsupportedOperationException();
  }

  public List<String> notes() {
    throw new UnsupportedOperationException();
  }

  public Optional<Boolean> declaredDirected() {
    throw new UnsupportedOperationException();
  }

  public Optional<Duration> defaultWindow() {
    throw new UnsupportedOperationException();
  }

  public boolean bounded() {
    throw new UnsupportedOperationException();
  }

  public long totalBytes() {
    throw new UnsupportedOperationException();
  }

  public EventStreams events(StreamExecutionEnvironment env, CentralityOptions settled) {
    throw new UnsupportedOperationException();
  }

  public void forEach(
      CentralityOptions settled, Consumer<EdgeEvent> events, Consumer<Rejected> rejected) {
    throw new UnsupportedOperationException();
  }
}
