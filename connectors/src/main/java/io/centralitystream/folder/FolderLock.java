package io.centralitystream.folder;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import io.centralitystream.records.BadInputException;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.annotation.Internal;
import org.apache.flink.core.fs.Path;

/**
 * Keeps other commands out of a local folder, until the lock is closed or its process dies. Closing
 * takes away the lock's file, and the folders that were made only for it.
 */
@Internal
public final class FolderLock {
  private FolderLock() {}

  /**
   * Takes the lock, or refuses the folder.
   *
   * @param option the one that named the folder
   * @param name the folder as the user wrote it
   */
  public static Closeable take(Path lockFile, String option, String name) throws IOException {
    if (!Locations.isLocal(lockFile)) {
      return () -> {};
    }
    File file = new File(lockFile.getPath());
    List<File> missing = new ArrayList<>();
    for (File above = file.getParentFile(); !above.exists(); above = above.getParentFile()) {
      missing.add(above);
    }
    while (true) {
      FileChannel channel;
      try {
        Files.createDirectories(file.getParentFile().toPath());
        channel = FileChannel.open(file.toPath(), CREATE, WRITE);
      } catch (IOException e) {
        throw new BadInputException("cannot write to " + name + "; choose another " + option);
      }
      if (isHeldByAnother(channel)) {
        channel.close();
        throw new BadInputException(
            name + " is in use by another run; stop that one first, or choose another " + option);
      }
      if (channel.size() == 0 || file.length() > 0) {
        return () -> release(file, channel, missing);
      }
      channel.close();
    }
  }

  private static boolean isHeldByAnother(FileChannel channel) {
    try {
      return channel.tryLock() == null;
    } catch (OverlappingFileLockException e) {
      return true;
    } catch (IOException noLocksOnThisFileSystem) {
      return false;
    }
  }

  private static void release(File file, FileChannel channel, List<File> madeFolders)
      throws IOException {
    try (channel) {
      if (file.delete()) {
        // Tells whoever has just opened the file that it is gone, so that its lock is worthless.
        channel.write(ByteBuffer.allocate(1));
      }
    } catch (IOException diskFull) {
      return;
    }
    madeFolders.forEach(File::delete);
  }
}
