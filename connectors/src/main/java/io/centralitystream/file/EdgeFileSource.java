package io.centralitystream.file;

import io.centralitystream.codec.Codec;
import java.io.IOException;
import java.util.List;
import org.apache.flink.api.connector.source.Boundedness;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.connector.source.SourceReader;
import org.apache.flink.api.connector.source.SourceReaderContext;
import org.apache.flink.api.connector.source.SplitEnumerator;
import org.apache.flink.api.connector.source.SplitEnumeratorContext;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;

/**
 * The Flink source of files. Unlike Flink's FileSource it assigns files in order, so that snapshots
 * can have watermarks, and it never splits a file, since its header and quoting depend on its
 * start.
 */
record EdgeFileSource(String location, List<Split.OfFile> files, Reading reading)
    implements Source<EventBatch, Split, Backlog> {
  @Override
  public Boundedness getBoundedness() {
    return reading.watches() ? Boundedness.CONTINUOUS_UNBOUNDED : Boundedness.BOUNDED;
  }

  @Override
  public SourceReader<EventBatch, Split> createReader(SourceReaderContext context) {
    return new FileReader(context, reading);
  }

  @Override
  public SplitEnumerator<Split, Backlog> createEnumerator(SplitEnumeratorContext<Split> context) {
    return restoreEnumerator(context, new Backlog(reading.watches() ? List.of() : files));
  }

  @Override
  public SplitEnumerator<Split, Backlog> restoreEnumerator(
      SplitEnumeratorContext<Split> context, Backlog backlog) {
    FolderWatch watch =
        reading.watches() ? new FolderWatch(location, reading.input(), backlog, files) : null;
    return new FileEnumerator(context, backlog, watch);
  }

  @Override
  public SimpleVersionedSerializer<Split> getSplitSerializer() {
    return new Versioned<>(new Split.Form());
  }

  @Override
  public SimpleVersionedSerializer<Backlog> getEnumeratorCheckpointSerializer() {
    return new Versioned<>(new Backlog.Form());
  }

  private record Versioned<T>(Codec<T> codec) implements SimpleVersionedSerializer<T> {
    @Override
    public int getVersion() {
      return codec.version();
    }

    @Override
    public byte[] serialize(T value) throws IOException {
      DataOutputSerializer out = new DataOutputSerializer(256);
      codec.write(value, out);
      return out.getCopyOfBuffer();
    }

    @Override
    public T deserialize(int version, byte[] bytes) throws IOException {
      if (version > codec.version()) {
        throw new IOException("The file source's state was written by a later release");
      }
      return codec.read(new DataInputDeserializer(bytes), version);
    }
  }
}
