package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.value.Network;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The user's options for reading logs. Whatever is null or absent is detected for each file. This
 * class loads without Spark on the class path.
 *
 * @param columns for each role, a column's name, its position from 1, or {@link #NO_COLUMN}
 * @param encoding the name of a character set
 * @param timeFormat a {@link java.time.format.DateTimeFormatter} pattern, or {@code day-first},
 *     {@code month-first}, {@code epoch-seconds} or {@code epoch-millis}
 * @param timeZone the zone of times that name none
 * @param param the URL parameter that holds the query in an access log, after its page if that is
 *     given, as in {@code /find?q}
 * @param trustedProxies addresses and ranges that forward the requests of others
 * @param catalogColumns like {@code columns}, for the catalogue that comes with the logs
 * @param catalog whether the file is a catalogue, whose columns have other names, and not a log
 */
public record ReadOptions(
    Map<Role, String> columns,
    @Nullable LogFormat format,
    @Nullable String encoding,
    @Nullable String timeFormat,
    ZoneId timeZone,
    @Nullable String param,
    List<String> trustedProxies,
    Map<Role, String> catalogColumns,
    boolean catalog)
    implements Serializable {
  /** The column name that leaves a role unfilled, whatever columns the file has. */
  public static final String NO_COLUMN = "none";

  public ReadOptions {
    columns = Collections.unmodifiableMap(new TreeMap<>(columns));
    if (NO_COLUMN.equalsIgnoreCase(columns.get(Role.QUERY))) {
      throw Failure.usage("every log needs a query column; give --column query= its name");
    }
    if (NO_COLUMN.equalsIgnoreCase(catalogColumns.get(Role.QUERY))) {
      throw Failure.usage(
          "a catalogue needs titles; give --catalog-column title= their column's name");
    }
    catalogColumns = Map.copyOf(catalogColumns);
    trustedProxies =
        trustedProxies.stream()
            .map(cidr -> Network.parse(cidr).toString())
            .sorted()
            .distinct()
            .toList();
    if (encoding != null) {
      encoding = charset(encoding);
    }
    if (timeFormat != null) {
      TimeParser.checkFormat(timeFormat);
    }
  }

  /** The options for logs. */
  public ReadOptions(
      Map<Role, String> columns,
      @Nullable LogFormat format,
      @Nullable String encoding,
      @Nullable String timeFormat,
      ZoneId timeZone,
      @Nullable String param,
      List<String> trustedProxies) {
    this(columns, format, encoding, timeFormat, timeZone, param, trustedProxies, Map.of(), false);
  }

  /** The options for a catalogue that comes with these logs. Only the encoding carries over. */
  public ReadOptions forCatalog() {
    return new ReadOptions(
        catalogColumns, null, encoding, null, timeZone, null, List.of(), Map.of(), true);
  }

  public ReadOptions withCatalogColumns(Map<Role, String> named) {
    return new ReadOptions(
        columns, format, encoding, timeFormat, timeZone, param, trustedProxies, named, catalog);
  }

  private static String charset(String name) {
    try {
      return Charset.forName(name).name();
    } catch (IllegalArgumentException e) {
      throw Failure.usage(
          "there is no encoding '"
              + name
              + "'; give --encoding a name such as UTF-8, windows-1251, GBK or Shift_JIS");
    }
  }

  public static ReadOptions defaults() {
    return new ReadOptions(Map.of(), null, null, null, ZoneOffset.UTC, null, List.of());
  }

  public ReadOptions withColumn(Role role, String name) {
    Map<Role, String> more = new TreeMap<>(columns);
    more.put(role, name);
    return new ReadOptions(
        more,
        format,
        encoding,
        timeFormat,
        timeZone,
        param,
        trustedProxies,
        catalogColumns,
        catalog);
  }

  /**
   * Returns the options that differ from their defaults, by name. They are stored with the counts.
   * Defaults are left out so that stored counts still match after a release adds an option.
   */
  public Map<String, Object> given() {
    Map<String, Object> given = new TreeMap<>();
    columns.forEach((role, name) -> given.put("column " + role, name));
    ZoneId zone = timeZone.normalized();
    given.put("format", Objects.toString(format, null));
    given.put("encoding", encoding);
    given.put("time-format", timeFormat);
    given.put("time-zone", zone.equals(ZoneOffset.UTC) ? null : zone.toString());
    given.put("param", param);
    given.put("trusted-proxy", trustedProxies.isEmpty() ? null : String.join(",", trustedProxies));
    given.values().removeIf(Objects::isNull);
    return given;
  }
}
