package io.centralitystream.folder;

import io.centralitystream.records.BadInputException;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/** Turns what users write for a place into a Flink path. */
@Internal
public final class Locations {
  private static final Pattern URI = Pattern.compile("(file:/|[A-Za-z][A-Za-z0-9+.-]+://).*");

  private Locations() {}

  /** Local paths become absolute and lose their links, so that they can be compared. */
  public static Path resolve(String location) {
    try {
      if (location.isBlank()) {
        throw new BadInputException("a folder's name is empty; use . for the current one");
      }
      if (!URI.matcher(location).matches()) {
        return local(location);
      }
      Path path = new Path(location);
      path.getFileSystem();
      return isLocal(path) ? local(path.getPath()) : path;
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          location + " is no path on a file system that Flink has here; is its plugin missing?");
    }
  }

  /** A local file may be a pipe, whose resolved name cannot be opened. */
  public static InputStream open(String location) throws IOException {
    Path path = resolve(location);
    return new File(location).exists()
        ? new FileInputStream(location)
        : path.getFileSystem().open(path);
  }

  public static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  /** Whether {@code path} is {@code folder} or lies below it. */
  public static boolean isWithin(Path path, Path folder) {
    return path.equals(folder) || path.toString().startsWith(folder + "/");
  }

  private static Path local(String name) throws IOException {
    return new Path("file", null, new File(name).getCanonicalPath());
  }
}
