package dev.prefixmill.job.ingest.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RawRow.CellKind;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import java.net.URI;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.SparkThrowable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.catalog.ExternalCatalogUtils;

/**
 * Adapts the rows that Spark reads from Parquet, so that the same parser makes events of them as of
 * text.
 */
final class ParquetRowReader implements RowReader {
  /** The error classes for an unreadable file in Spark 4 and in Spark 3.5. */
  private static final Pattern UNREADABLE_FILE =
      Pattern.compile("FAILED_READ_FILE.*|_LEGACY_ERROR_TEMP_2064");

  private final Iterator<Row> source;
  private final List<String> names;
  private String uri = "";
  private Map<String, String> partitionValues = Map.of();

  /** Each source row holds its file's URI, then a value for each name that is not empty. */
  ParquetRowReader(Iterator<Row> source, List<String> names) {
    this.source = source;
    this.names = names;
  }

  /** The values in a partitioned table's folder names, such as date=2026-05-01. */
  static Map<String, String> partitionValues(LogFile file) {
    Map<String, String> values = new LinkedHashMap<>();
    String[] parts =
        file.isTable() ? new String[0] : URI.create(file.uri()).getPath().split("/", -1);
    for (int i = 0; i < parts.length - 1; i++) {
      int equals = parts[i].indexOf('=');
      if (equals > 0) {
        String value = ExternalCatalogUtils.unescapePathName(parts[i].substring(equals + 1));
        boolean absent = value.equals(ExternalCatalogUtils.DEFAULT_PARTITION_NAME());
        values.put(parts[i].substring(0, equals), absent ? "" : value);
      }
    }
    return values;
  }

  /**
   * Throws a failure that names the file and the cause, if the exception is Spark's report of an
   * unreadable file.
   */
  @SuppressWarnings("deprecation") // Spark 3.5 lacks getCondition, which replaces getErrorClass.
  static void throwIfUnreadable(Exception e) {
    if (e instanceof SparkThrowable spark
        && UNREADABLE_FILE.matcher(String.valueOf(spark.getErrorClass())).matches()) {
      String path = spark.getMessageParameters().getOrDefault("path", "");
      throw new Failure(
          "cannot read the Parquet file %s (%s); copy it again or leave it out"
              .formatted(SafeText.name(path), SafeText.firstLine(ExceptionUtils.getRootCause(e))),
          e);
    }
  }

  @Override
  public boolean next(RawRow row) {
    Row values;
    try {
      if (!source.hasNext()) {
        return false;
      }
      values = source.next();
    } catch (Exception e) {
      throwIfUnreadable(e);
      throw e;
    }
    if (!values.getString(0).equals(uri)) {
      uri = values.getString(0);
      partitionValues = partitionValues(new LogFile(uri, 0, 0));
    }
    row.clear();
    int at = 1;
    for (int column = 0; column < names.size(); column++) {
      if (names.get(column).isEmpty()) {
        continue;
      }
      Object value = values.get(at++);
      if (value == null) {
        row.set(column, partitionValues.getOrDefault(names.get(column), ""), CellKind.TEXT);
      } else if (value instanceof Row length) {
        row.set(column, length.isNullAt(0) ? "" : length.get(0).toString(), CellKind.LENGTH);
      } else if (value instanceof byte[] bytes) {
        row.set(column, text(bytes), CellKind.TEXT);
      } else {
        row.set(
            column, value.toString(), value instanceof Number ? CellKind.NUMBER : CellKind.TEXT);
      }
    }
    return true;
  }

  /**
   * Decodes UTF-8, and appends the hex of invalid bytes. Otherwise different binary user ids would
   * decode to the same text and count as one user.
   */
  private static String text(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    return text.indexOf('\uFFFD') < 0 ? text : text + HexFormat.of().formatHex(bytes);
  }

  @Override
  public String location() {
    return "";
  }

  @Override
  public String uri() {
    return uri;
  }
}
