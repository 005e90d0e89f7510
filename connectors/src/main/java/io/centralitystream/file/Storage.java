package io.centralitystream.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import java.util.zip.CheckedInputStream;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FileStatus;

/**
 * Finds, lists and opens files. A location with a scheme goes to Flink's file systems. A plain path
 * does not, because Flink cannot list a folder in which a name holds a colon.
 */
final class Storage {
  private static final Pattern WITH_SCHEME = Pattern.compile("(?s)[A-Za-z][\\w+.-]+:/.*");

  enum Kind {
    FILE,
    FOLDER,
    /** Can be read once only. */
    PIPE
  }

  /** The path is absolute, and the name is its last part. */
  record Entry(String path, String name, Kind kind, long bytes, long modifiedMillis) {}

  private Storage() {}

  static boolean isPlain(String path) {
    return !WITH_SCHEME.matcher(path).matches();
  }

  static org.apache.flink.core.fs.Path flinkPath(String path) {
    return isPlain(path)
        ? new org.apache.flink.core.fs.Path("file", null, path)
        : new org.apache.flink.core.fs.Path(path);
  }

  static Optional<Entry> find(String path) throws IOException {
    if (isPlain(path)) {
      return findPlain(Path.of(path));
    }
    var file = flinkPath(path);
    try {
      return Optional.of(entry(file.getFileSystem().getFileStatus(file)));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    }
  }

  static List<Entry> children(String folder) throws IOException {
    if (isPlain(folder)) {
      List<Entry> entries = new ArrayList<>();
      try (Stream<Path> children = Files.list(Path.of(folder))) {
        for (Path child : children.toList()) {
          find(child.toString()).ifPresent(entries::add);
        }
      }
      return entries;
    }
    var parent = flinkPath(folder);
    FileStatus[] children = parent.getFileSystem().listStatus(parent);
    if (children == null) {
      throw new IOException("the folder cannot be listed");
    }
    return Stream.of(children).map(Storage::entry).toList();
  }

  static InputStream open(String path, long offset) throws IOException {
    if (isPlain(path)) {
      SeekableByteChannel file = Files.newByteChannel(Path.of(path));
      // A pipe cannot seek, not even to its start.
      return Channels.newInputStream(offset == 0 ? file : file.position(offset));
    }
    var file = flinkPath(path);
    FSDataInputStream in = file.getFileSystem().open(file);
    if (offset > 0) {
      in.seek(offset);
    }
    return in;
  }

  /** Adds to a checksum what tells this content of a file from another. */
  static void addTo(CRC32C sum, String path) throws IOException {
    Entry file = find(path).orElseThrow(() -> new NoSuchFileException(path));
    boolean near = isPlain(path) || path.startsWith("file:");
    sum.update((file.bytes() + " " + (near ? 0 : file.modifiedMillis())).getBytes(UTF_8));
    if (near) {
      try (InputStream in = new CheckedInputStream(open(path, 0), sum)) {
        in.transferTo(OutputStream.nullOutputStream());
      }
    }
  }

  private static Optional<Entry> findPlain(Path file) throws IOException {
    try {
      BasicFileAttributes is = Files.readAttributes(file, BasicFileAttributes.class);
      return Optional.of(
          new Entry(
              (is.isDirectory() ? file.toRealPath() : file.toAbsolutePath()).toString(),
              String.valueOf(file.getFileName()),
              is.isDirectory() ? Kind.FOLDER : is.isRegularFile() ? Kind.FILE : Kind.PIPE,
              is.size(),
              is.lastModifiedTime().toMillis()));
    } catch (NoSuchFileException e) {
      return Optional.empty();
    }
  }

  private static Entry entry(FileStatus status) {
    return new Entry(
        status.getPath().toString(),
        status.getPath().getName(),
        status.isDir() ? Kind.FOLDER : Kind.FILE,
        status.getLen(),
        status.getModificationTime());
  }
}
