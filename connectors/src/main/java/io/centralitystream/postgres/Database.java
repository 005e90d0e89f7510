package io.centralitystream.postgres;

import io.centralitystream.records.BadInputException;
import java.io.Serializable;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.flink.annotation.Internal;
import org.postgresql.Driver;

/**
 * A database's address and connection properties. Only the address stays in the JDBC URL, since the
 * driver's errors repeat the URL and would show a password.
 */
@Internal
public final class Database implements Serializable {
  private static final String HOST = "(?:[\\w.-]+|\\[[\\w:.%]+])(?::\\d{1,5})?";
  private static final Pattern URL =
      Pattern.compile(
          "(?:jdbc:)?postgres(?:ql)?://(?:(?<user>[^:@/?]+)(?::(?<password>[^/?]*))?@)?"
              + ("(?<address>" + HOST + "(?:," + HOST + ")*/[^/?&;=@]*)(?:\\?(?<query>.*))?"),
          Pattern.CASE_INSENSITIVE);

  /**
   * Transient SQL states: connection, rollback, resources, shutdown, system error, lock timeout,
   * read-only standby.
   */
  private static final Pattern TRANSIENT = Pattern.compile("(08|40|53|57|58)...|55P03|25006");

  private final String url;
  private final Properties properties = new Properties();

  /**
   * @param given driver properties, which win over the URL's
   * @param environment {@code PGUSER} and {@code PGPASSWORD} count where nothing else names them
   */
  public Database(String url, Map<String, String> given, Map<String, String> environment) {
    Matcher parts = URL.matcher(url);
    if (!parts.matches()) {
      throw malformed();
    }
    this.url = "jdbc:postgresql://" + parts.group("address");
    properties.putAll(
        Map.of(
            "ApplicationName", "centrality-stream",
            "connectTimeout", "10",
            "loginTimeout", "20",
            "socketTimeout", "60",
            "targetServerType", "primary",
            "tcpKeepAlive", "true"));
    // No server-side prepared statements: they break behind a pooler in transaction mode.
    properties.put("prepareThreshold", "0");
    for (String key : new String[] {"user", "password"}) {
      String variable = environment.get("PG" + key.toUpperCase(Locale.ROOT));
      if (parts.group(key) != null) {
        properties.put(key, decode(parts.group(key).replace("+", "%2B")));
      } else if (variable != null) {
        properties.put(key, variable);
      }
    }
    for (String pair : Objects.requireNonNullElse(parts.group("query"), "").split("&", -1)) {
      String[] sides = pair.split("=", 2);
      if (!pair.isEmpty()) {
        properties.put(sides[0], sides.length == 2 ? decode(sides[1]) : "");
      }
    }
    properties.putAll(given);
  }

  public static boolean isUrl(String text) {
    return text.matches("(?is)(jdbc:|postgres(ql)?://).*");
  }

  private static String decode(String text) {
    try {
      return URLDecoder.decode(text, StandardCharsets.UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  private static BadInputException malformed() {
    return new BadInputException(
        "a database address has the form jdbc:postgresql://HOST:PORT/DATABASE?KEY=VALUE&..., with"
            + " URL-encoded values; a password is best given in PGPASSWORD");
  }

  /** Not through DriverManager, which does not see drivers in the job's own class loader. */
  public Connection connect() throws SQLException {
    Connection connection = new Driver().connect(url, properties);
    connection.setAutoCommit(false);
    return connection;
  }

  /** Whether a retry may succeed. */
  static boolean isTransient(SQLException failure) {
    return TRANSIENT.matcher(String.valueOf(failure.getSQLState())).matches();
  }

  /** The address and the first line of the cause. */
  String describe(SQLException failure) {
    return url + ": " + String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
  }

  /** The address, without secrets. */
  @Override
  public String toString() {
    return url;
  }
}
