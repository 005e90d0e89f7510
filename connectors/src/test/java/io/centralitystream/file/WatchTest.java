package io.centralitystream.file;

import static org.assertj.core.api.Assertions.assertThat;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.codec.Fields;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.records.Windows;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.flink.core.memory.DataInputDeserializer;
import org.apache.flink.core.memory.DataOutputSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WatchTest {
  private static final Windows SECONDS =
      new Windows(CentralityOptions.defaults().withWindow(Duration.ofSeconds(1)));

  @Test
  void aZipArchiveIsTakenOnceAsItsMembers(@TempDir Path folder) throws IOException {
    try (var zip = new ZipOutputStream(Files.newOutputStream(folder.resolve("day.zip")))) {
      zip.putNextEntry(new ZipEntry("1.csv"));
      zip.putNextEntry(new ZipEntry("2.csv"));
    }
    FolderWatch watch =
        new FolderWatch(
            folder.toString(), InputOptions.defaults(), new Backlog(List.of()), List.of());
    assertThat(watch.admit(watch.list(), 0)).isEmpty();
    assertThat(watch.admit(watch.list(), 0))
        .extracting(split -> split.index() + " " + split.file().lastName())
        .containsExactly("0 1.csv", "1 2.csv");
    assertThat(watch.admit(watch.list(), 0)).isEmpty();
  }

  private static final long NOW = 1_000_500;

  private static void observe(WatchClock clock, long millis) {
    clock.observe(List.of(EdgeEvent.add("a", "b", Instant.ofEpochMilli(millis))), NOW);
  }

  @Test
  void aQuietFolderClosesItsLastWindowAndThenOneForLateEvents() {
    WatchClock clock = new WatchClock(SECONDS, false);
    assertThat(clock.advance(true, NOW)).isEqualTo(Long.MIN_VALUE);
    observe(clock, 5500);
    assertThat(clock.advance(false, NOW)).isEqualTo(4999);
    assertThat(clock.advance(true, NOW)).isEqualTo(5999);
    assertThat(clock.advance(true, NOW)).isEqualTo(5999);
    WatchClock restored = new WatchClock(SECONDS, false);
    restored.restore(clock.save());
    observe(restored, 100);
    assertThat(restored.advance(true, NOW)).isEqualTo(6999);
  }

  @Test
  void neitherThePresentNorAStrayTimeClosesAWindowEarly() {
    WatchClock clock = new WatchClock(SECONDS, false);
    observe(clock, 5500);
    observe(clock, NOW * 1000);
    assertThat(clock.advance(true, NOW)).isEqualTo(5999);
    observe(clock, NOW);
    assertThat(clock.advance(true, NOW)).isLessThan(NOW);
    assertThat(clock.advance(true, NOW + 5000)).isEqualTo(1_000_999);
  }

  @Test
  void aFileIsTakenOnceAfterItHasStoppedGrowing() {
    InputOptions input = InputOptions.defaults();
    FolderWatch watch = new FolderWatch("", input, new Backlog(List.of()), List.of());
    List<StoredFile> whole = List.of(new StoredFile("a", "/a", 20, 2));
    assertThat(watch.admit(List.of(new StoredFile("a", "/a", 10, 1)), NOW)).isEmpty();
    assertThat(watch.admit(whole, NOW)).isEmpty();
    assertThat(watch.admit(whole, NOW))
        .containsExactly(new Split.OfFile(whole.get(0), 0, NOW * 1000, 0));
    FolderWatch restored = new FolderWatch("", input, watch.backlog(List.of()), List.of());
    assertThat(restored.admit(whole, NOW)).isEmpty();
    assertThat(restored.admit(whole, NOW)).isEmpty();
    assertThat(restored.isArriving()).isFalse();
  }

  @Test
  void aSnapshotThatComesAfterALaterOneIsLeftOutAlsoAfterARestore() throws IOException {
    InputOptions input = InputOptions.defaults().withSnapshots(true);
    FolderWatch watch = new FolderWatch("", input, new Backlog(List.of()), List.of());
    List<StoredFile> august =
        List.of(new StoredFile("0.csv", "/2024-08-01/0.csv", 9, 1, "2024-08-01/"));
    watch.admit(august, NOW);
    List<Split.OfFile> waiting = watch.admit(august, NOW);
    DataOutputSerializer out = new DataOutputSerializer(64);
    Backlog.Form form = new Backlog.Form();
    form.write(watch.backlog(waiting), out);
    Backlog stored = form.read(new DataInputDeserializer(out.getCopyOfBuffer()), form.version());
    assertThat(stored.waiting()).hasSize(1).isEqualTo(waiting);

    FolderWatch restored = new FolderWatch("", input, stored, List.of());
    List<StoredFile> more =
        List.of(
            new StoredFile("2024-07-01.csv", "/2024-07-01.csv", 9, 1),
            new StoredFile("1.csv", "/2024-08-01/1.csv", 9, 1, "2024-08-01/"),
            new StoredFile("2024-09-01.csv", "/2024-09-01.csv", 9, 1));
    restored.admit(more, NOW);
    assertThat(restored.admit(more, NOW))
        .extracting(Split.OfFile::part)
        .containsExactly(Split.Part.LEFT_OUT, Split.Part.FURTHER, Split.Part.FIRST);
  }

  @Test
  void readsTheFirstFormOfASplit() throws IOException {
    DataOutputSerializer out = new DataOutputSerializer(64);
    out.writeBoolean(true);
    Fields.writeString("a", out);
    Fields.writeString("/a", out);
    out.writeLong(20);
    out.writeLong(2);
    out.writeInt(3);
    out.writeLong(4);
    out.writeLong(5);
    assertThat(new Split.Form().read(new DataInputDeserializer(out.getCopyOfBuffer()), 1))
        .isEqualTo(new Split.OfFile(new StoredFile("a", "/a", 20, 2), 3, 4, 5));
  }
}
