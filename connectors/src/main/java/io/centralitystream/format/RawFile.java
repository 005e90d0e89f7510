package io.centralitystream.format;

import java.io.IOException;
import java.io.InputStream;

/** Bytes that can be read from their start any number of times. */
public interface RawFile {
  /** What messages call the file. */
  String name();

  InputStream open() throws IOException;
}
