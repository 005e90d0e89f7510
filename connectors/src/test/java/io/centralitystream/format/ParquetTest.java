package io.centralitystream.format;

import static io.centralitystream.format.Given.given;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.centralitystream.api.CentralityOptions;
import io.centralitystream.api.EdgeEvent;
import io.centralitystream.file.FileInput;
import io.centralitystream.format.options.InputOptions;
import io.centralitystream.format.text.RecordLimits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files that DuckDB writes. */
class ParquetTest {
  @TempDir static Path folder;
  private static Connection duck;

  @BeforeAll
  static void connect() throws SQLException {
    Properties offline = new Properties();
    offline.setProperty("autoinstall_known_extensions", "false");
    duck = DriverManager.getConnection("jdbc:duckdb:", offline);
  }

  @AfterAll
  static void disconnect() throws SQLException {
    duck.close();
  }

  private static byte[] written(String query, String options) throws SQLException, IOException {
    Path file = folder.resolve("f.parquet");
    try (Statement statement = duck.createStatement()) {
      statement.execute("COPY (%s) TO '%s' (FORMAT parquet, %s)".formatted(query, file, options));
    }
    return Files.readAllBytes(file);
  }

  @ParameterizedTest
  @CsvSource({
    "uncompressed, V1",
    "snappy, V1",
    "gzip, V1",
    "zstd, V2",
    "lz4_raw, V1",
    "snappy, V2"
  })
  void readsEveryRowGroup(String codec, String version) throws Exception {
    byte[] file =
        written(
            "SELECT [i, i] AS tags, 'node number ' || i AS src, i % 7 AS dst,"
                + " nullif(i % 5, 0) / 4 AS weight, i AS ts FROM range(20000) t(i)",
            "COMPRESSION %s, PARQUET_VERSION %s, ROW_GROUP_SIZE 8192".formatted(codec, version));
    List<EdgeEvent> events = given(file).weighted().events();
    assertThat(events).hasSize(20_000);
    for (int i = 0; i < events.size(); i++) {
      double weight = i % 5 == 0 ? 1 : i % 5 / 4.0;
      assertThat(events.get(i))
          .isEqualTo(
              new EdgeEvent(
                  EdgeEvent.Op.ADD, "node number " + i, "" + i % 7, weight, i * 1_000_000L, i));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
      7.0::DOUBLE AS source, 4000000000::UINTEGER AS target, 0.1::FLOAT AS weight ¦ W ¦ 7>4000000000*0.1
      1 AS u, 18446744073709551615::UBIGINT AS v, 1.25::DECIMAL(30, 3) AS w ¦ W ¦ 1>18446744073709551615*1.25
      1 AS u, 2 AS v, 1.234::DECIMAL(9, 3) AS w, DATE '1970-01-02' AS date ¦ W T ¦ 1>2*1.234@86400
      1 AS u, 2 AS v, TIMESTAMP_NS '1970-01-01 00:00:01.5' AS seen ¦ T ¦ 1>2@1.5
      1 AS u, 2 AS v, TIMESTAMP_MS '1970-01-01 00:00:01.5' AS time ¦ T ¦ 1>2@1.5
      1 AS u, 2 AS v, DATE '1970-01-02' AS date, TIME '01:00:00' AS time ¦ T ¦ 1>2@90000
      from_hex('ff00') AS src, '00000000-0000-0000-0000-00000000000a'::UUID AS dst ¦ ¦ ff00>00000000-0000-0000-0000-00000000000a
      {'a': 'x', 'b': {'c': 'y'}} AS call ¦ source=call.a,target=call.b.c ¦ x>y
      'x' AS a, 'y' AS b, 'z' AS c ¦ _,target,source ¦ z>y
      """)
  void readsEachType(String select, String flags, String events) throws Exception {
    assertThat(given(written("SELECT " + select, "COMPRESSION snappy")).flagged(flags).read())
        .isEqualTo(events);
  }

  @Test
  void aNullIdIsRejectedWithItsRow() throws Exception {
    Given file =
        given(
            written(
                "FROM (VALUES ('a', 'b'), ('b', NULL)) t(source, target)", "COMPRESSION snappy"));
    assertThat(file.refusal()).startsWith("f:2: the target is missing");
    assertThat(file.following("--on-error skip").read()).isEqualTo("a>b");
  }

  @Test
  void guessedColumnsAreChecked() throws Exception {
    String query =
        "SELECT i AS road, i // 3 AS here, (i // 3 + 1 + i % 3) % 20 AS there FROM range(60) t(i)";
    Given file = given(written(query, "COMPRESSION snappy"));
    assertThat(file.following("--columns source=here,target=there").read())
        .startsWith("0>1 0>2 0>3 1>2");
  }

  @Test
  void aDamagedFileIsReadOrRefusedWithAReason() throws Exception {
    byte[] whole =
        written("SELECT i AS u, 'n' || i % 9 AS v FROM range(50) t(i)", "COMPRESSION snappy");
    assertThat(given(Arrays.copyOf(whole, whole.length - 1)).refusal()).contains("truncated");
    for (int at = 0; at < whole.length; at++) {
      byte[] damaged = whole.clone();
      damaged[at] ^= 0x55;
      assertThat(given(damaged).skipping().refusal()).matches("(?s)read as.*|f:.*");
    }
  }

  @Test
  void aDamagedLengthInADictionaryIsRefused() throws Exception {
    byte[] file =
        written("SELECT 'node' AS u, i AS v FROM range(500) t(i)", "COMPRESSION uncompressed");
    int entry = new String(file, StandardCharsets.ISO_8859_1).indexOf("\4\0\0\0node");
    ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).putInt(entry, Integer.MAX_VALUE);

    assertThat(given(file).refusal()).startsWith("f: the Parquet file is truncated, damaged");
  }

  @Test
  void refusesAPageThatUnpacksBeyondTheRatio() throws Exception {
    byte[] file = written("SELECT 'a' AS u, repeat('b', 70000000) AS v", "COMPRESSION zstd");
    assertThat(given(file).skipping().refusal()).contains("limit of 200 times");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '¦',
      quoteCharacter = '§',
      textBlock =
          """
      'a' AS "from", ['b'] AS "to", 'hi' AS subject ¦ ¦ the target, 'to', is a list
      'a' AS payer, ['b'] AS payee, 'hi' AS subject ¦ ¦ the target, 'payee', is a list
      'a' AS u, 'b' AS v, [1] AS weight, 2 AS n ¦ W ¦ the weight, 'weight', is a list
      'a' AS u, 'b' AS v, INTERVAL 3 DAY AS length ¦ W ¦ has the type INTERVAL
      'a' AS u, 'b' AS v, 5 AS __index_level_0__ ¦ T ¦ needs a time column
      'a' AS u, 'b' AS v, 5 AS n ¦ ?n>4 ¦ read as a>b
      """)
  void aRoleNeverPassesToAnotherColumn(String select, String flags, String outcome)
      throws Exception {
    assertThat(given(written("SELECT " + select, "COMPRESSION snappy")).flagged(flags).refusal())
        .contains(outcome);
  }

  @Test
  void samplesEveryColumnOfAWideTable() throws Exception {
    Given file =
        given(
            written(
                "SELECT "
                    + "NULL, ".repeat(20)
                    + "'a' AS src, 'b' AS dst, [1] AS tags, 'delete' AS kind",
                "COMPRESSION snappy"));
    assertThat(file.read()).isEqualTo("-a>b");
    assertThat(file.inspect().description()).endsWith("'tags'");
  }

  /** DuckDB writes no float16, so the footer is made to call the start of a float's page one. */
  @ParameterizedTest
  @CsvSource({"14336, 0.5", "16896, 3", "1, 0.00000005960464477539063"})
  void readsHalfPrecision(int bits, String weight) throws Exception {
    byte[] file =
        written("SELECT 'a' AS u, 'b' AS v, " + bits + "::INT AS w", "COMPRESSION uncompressed");
    int length = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
    int start = file.length - 8 - length;
    FileMetaData footer = Util.readFileMetaData(new ByteArrayInputStream(file, start, length));
    SchemaElement column = footer.getSchema().get(3);
    column.setType(Type.FIXED_LEN_BYTE_ARRAY).setType_length(2).unsetConverted_type();
    column.setLogicalType(LogicalType.FLOAT16(new org.apache.parquet.format.Float16Type()));
    ByteArrayOutputStream changed = new ByteArrayOutputStream();
    changed.write(file, 0, start);
    Util.writeFileMetaData(footer, changed);
    changed.write(
        ByteBuffer.allocate(4)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(changed.size() - start)
            .array());
    changed.write(file, file.length - 4, 4);
    assertThat(given(changed.toByteArray()).weighted().events().get(0).weight())
        .isEqualTo(Double.parseDouble(weight));
  }

  @Test
  void namesAFooterAPageOrADepthBeyondTheLimit() throws Exception {
    int length = (int) (RecordLimits.blockBytes() / 4) + 1;
    ByteBuffer onlyFooter = ByteBuffer.allocate(length + 12).order(ByteOrder.LITTLE_ENDIAN);
    byte[] file = written("SELECT 'a' AS u, 'b' AS v", "COMPRESSION snappy");
    onlyFooter.put(file).position(4 + length).putInt(length).put(file, 0, 4);
    assertThat(given(onlyFooter.array()).refusal()).contains("the Parquet footer", "limit");

    ByteArrayInputStream rest = new ByteArrayInputStream(file, 4, file.length - 4);
    ByteArrayOutputStream swollen = new ByteArrayOutputStream();
    swollen.write(file, 0, 4);
    Util.writePageHeader(Util.readPageHeader(rest).setUncompressed_page_size(1 << 30), swollen);
    rest.transferTo(swollen);
    assertThat(given(swollen.toByteArray()).refusal()).contains("200 times");

    int depth = RecordLimits.JSON_DEPTH + 1;
    String nested = "{'x': ".repeat(depth) + "1" + "}".repeat(depth);
    byte[] deep = written("SELECT 'a' AS u, 'b' AS v, " + nested + " AS z", "COMPRESSION snappy");
    assertThat(given(deep).refusal()).contains("nested deeper than the limit");
  }

  @Test
  void aDeltaCheckpointStandsForTheCommitsThatAreGone(@TempDir Path table) throws Exception {
    Files.writeString(table.resolve("old.csv"), "a,b");
    Files.write(
        Files.createDirectory(table.resolve("_delta_log"))
            .resolve("0".repeat(18) + "10.checkpoint.parquet"),
        written(
            "SELECT NULL::STRUCT(path TEXT) AS add, {'path': 'old.csv'} AS remove",
            "COMPRESSION snappy"));
    assertThatThrownBy(
            () ->
                FileInput.open(
                    table.toString(), InputOptions.defaults(), CentralityOptions.defaults()))
        .hasMessageContaining("Delta");
  }
}
