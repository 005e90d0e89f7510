package io.centralitystream.format;

/** A format's records, one at a time, each as the fields of one edge event. */
interface Rows {
  /** Moves to the next record. After a skippable fault, the next call goes on behind it. */
  boolean next() throws BadRecord;

  Row row();
}
