package dev.prefixmill.job.ingest.format;

import dev.prefixmill.error.Failure;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;

/** The formats that {@code --format} can name. */
public enum LogFormat {
  /** Delimited text; the delimiter is detected. */
  CSV,
  /** Tab-separated text. */
  TSV,
  /** JSON Lines, or JSON arrays of objects. */
  JSON,
  PARQUET,
  XLSX,
  /** One query a line. */
  LINES,
  /** The output of {@code uniq -c}: a count, a space and a query. */
  UNIQ,
  /** A web server's or a load balancer's log, as text or as JSON. */
  ACCESS,
  /** A W3C extended log, as CloudFront and IIS write it. */
  W3C,
  /** The request log of Solr. */
  SOLR,
  /** The slow log of Elasticsearch or OpenSearch. */
  SLOWLOG;

  /** The format that {@code --format} calls by this name. */
  public static LogFormat named(String name) {
    for (LogFormat format : values()) {
      if (format.name().equalsIgnoreCase(name.strip())) {
        return format;
      }
    }
    String known =
        Arrays.stream(values()).map(LogFormat::toString).collect(Collectors.joining(", "));
    throw Failure.usage("there is no format '" + name + "'; give --format one of " + known);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
