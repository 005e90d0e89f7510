package io.centralitystream.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import sun.misc.Signal;
import sun.misc.SignalHandler;

/**
 * Counts Ctrl-C and SIGTERM while open, instead of letting them end the JVM. A shutdown hook would
 * not do: Flink's own hooks would delete the working files that the last checkpoint needs.
 */
final class StopSignals implements AutoCloseable {
  private final AtomicInteger received = new AtomicInteger();
  private final Map<Signal, SignalHandler> earlier = new HashMap<>();

  StopSignals() {
    for (Signal signal : List.of(new Signal("INT"), new Signal("TERM"))) {
      earlier.put(signal, Signal.handle(signal, unused -> received.incrementAndGet()));
    }
  }

  int received() {
    return received.get();
  }

  @Override
  public void close() {
    earlier.forEach(Signal::handle);
  }
}
