package io.centralitystream.file;

import io.centralitystream.format.EdgeFile;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Inspects the next few small files on all cores. Thousands of them take seconds on one. */
final class Lookahead implements AutoCloseable {
  /** Inspecting a large document takes much heap. */
  private static final long MOST_BYTES = 1 << 20;

  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  // The common pool's threads would lack the class loader of a job's jar.
  private final ExecutorService pool = Executors.newFixedThreadPool(THREADS);
  private final Map<StoredFile, CompletableFuture<Optional<EdgeFile>>> started = new HashMap<>();
  private final Iterator<StoredFile> later;
  private final Function<StoredFile, Optional<EdgeFile>> inspect;

  Lookahead(List<StoredFile> files, Function<StoredFile, Optional<EdgeFile>> inspect) {
    this.later = files.stream().skip(1).filter(file -> file.bytes() <= MOST_BYTES).iterator();
    this.inspect = inspect;
  }

  /**
   * Call it for each file in order. It is empty for the first, a large and a faulty file, which the
   * caller inspects itself, so that errors come in the files' order.
   */
  Optional<EdgeFile> take(StoredFile file) {
    while (later.hasNext() && started.size() < 4 * THREADS) {
      StoredFile next = later.next();
      started.put(next, CompletableFuture.supplyAsync(() -> inspect.apply(next), pool));
    }
    return Optional.ofNullable(started.remove(file))
        .flatMap(result -> result.exceptionally(fault -> Optional.empty()).join());
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
