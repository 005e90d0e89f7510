package io.centralitystream.records;

import org.apache.flink.annotation.Internal;
import org.apache.flink.runtime.throwable.ThrowableAnnotation;
import org.apache.flink.runtime.throwable.ThrowableType;

/**
 * Input or options that only the user can mend, so Flink does not restart the job for it.
 *
 * <p>The message is one line with the place, the cause and the way out.
 */
@ThrowableAnnotation(ThrowableType.NonRecoverableError)
@Internal
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final boolean outage;

  public BadInputException(String message) {
    this(message, false);
  }

  /** {@code outage} if a server did not answer, so that the options may be right after all. */
  public BadInputException(String message, boolean outage) {
    super(message);
    this.outage = outage;
  }

  public static void require(boolean holds, String message) {
    if (!holds) {
      throw new BadInputException(message);
    }
  }

  public boolean isOutage() {
    return outage;
  }
}
