package io.centralitystream.format;

import io.centralitystream.format.options.Role;
import java.util.List;
import java.util.Map;
import org.apache.flink.annotation.Internal;

/**
 * The state of a {@link MessageParser}.
 *
 * @param asInRelease whether the run began in release 0.1.0, which found the fields of each message
 *     anew and by their usual names only. Its graph was built that way, so it keeps that rule.
 * @param fields the names for the roles, for each kind of message in the order found
 */
@Internal
public record KeptFields(boolean asInRelease, List<Map<Role, String>> fields) {
  public static final KeptFields NONE = new KeptFields(false, List.of());
  public static final KeptFields OF_RELEASE = new KeptFields(true, List.of());
}
