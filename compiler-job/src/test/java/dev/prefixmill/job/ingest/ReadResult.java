package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.SchemaReconciler;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector.DetectedFile;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.split.LogSplit;
import dev.prefixmill.job.ingest.split.SplitPlanner;
import dev.prefixmill.job.ingest.split.SplitRowReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;

/** The result of reading logs in memory, by the same steps as {@link Logs} but without Spark. */
public record ReadResult(
    List<QueryEvent> searches, RowCounts rowCounts, ReadReport report, int splits) {
  static final long NOW = Instant.parse("2026-12-01T00:00:00Z").toEpochMilli();
  public static final ReadOptions DEFAULTS = ReadOptions.defaults();
  public static final long UNSPLIT = Integer.MAX_VALUE;

  public static ReadResult of(String text) {
    return of(text, DEFAULTS);
  }

  public static ReadResult of(String text, ReadOptions options) {
    return of(text.getBytes(UTF_8), options);
  }

  public static ReadResult of(byte[] bytes, ReadOptions options) {
    return of(Map.of("log", bytes), options, UNSPLIT);
  }

  public static ReadResult of(Map<String, byte[]> files, ReadOptions options, long splitBytes) {
    LogOpener opener =
        (file, offset) -> {
          byte[] bytes = files.get(file.uri().substring("file:/".length()));
          return new ByteArrayInputStream(bytes, (int) offset, bytes.length);
        };
    List<LogSchema> schemas = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (String name : new TreeMap<>(files).keySet()) {
      LogFile file = new LogFile("file:/" + name, files.get(name).length, 0);
      DetectedFile detected = FileDetector.detect(file, options, opener);
      if (detected.failure() != null) {
        throw new Failure(detected.failure());
      }
      schemas.addAll(detected.schemas());
      warnings.addAll(detected.warnings());
    }
    List<LogSchema> reconciled = SchemaReconciler.reconcile(schemas, options, warnings);
    List<LogSplit> splits =
        SplitPlanner.plan(
            reconciled,
            splitBytes,
            ranges ->
                ranges.stream().map(range -> SplitPlanner.scanBounds(range, opener)).toList());
    RowCounts rowCounts = new RowCounts();
    warnings.forEach(rowCounts::warn);
    List<QueryEvent> searches = new ArrayList<>();
    for (LogSplit split : splits) {
      try (RecordReader<QueryEvent> reader =
          RecordReader.of(
              split.schema(),
              SplitRowReader.open(split, opener),
              new ReadContext(options, NOW, false))) {
        for (QueryEvent event = reader.next(); event != null; event = reader.next()) {
          searches.add(event);
        }
        rowCounts.add(reader.finish());
      }
    }
    return new ReadResult(
        searches, rowCounts, new ReadReport(reconciled, rowCounts), splits.size());
  }

  public static ReadOptions format(LogFormat format) {
    return new ReadOptions(Map.of(), format, null, null, DEFAULTS.timeZone(), null, List.of());
  }

  public static ReadOptions encoding(String encoding) {
    return new ReadOptions(Map.of(), null, encoding, null, DEFAULTS.timeZone(), null, List.of());
  }

  public static ReadOptions timeFormat(String format) {
    return new ReadOptions(Map.of(), null, null, format, DEFAULTS.timeZone(), null, List.of());
  }

  public static ReadOptions param(String param) {
    return new ReadOptions(Map.of(), null, null, null, DEFAULTS.timeZone(), param, List.of());
  }

  public static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  public List<String> texts() {
    return searches.stream().map(QueryEvent::text).toList();
  }

  /** Each search as "text=count". */
  public List<String> counts() {
    return searches.stream().map(event -> event.text() + "=" + event.count()).toList();
  }

  public List<String> times() {
    return searches.stream().map(s -> Instant.ofEpochMilli(s.time()).toString()).toList();
  }

  public List<String> users() {
    return searches.stream().map(QueryEvent::user).toList();
  }

  public Map<SkipReason, Long> skipped() {
    Map<SkipReason, Long> counts = new TreeMap<>();
    rowCounts.skippedByReason().forEach(skipped -> counts.put(skipped.reason(), skipped.rows()));
    return counts;
  }

  public String summary() {
    return String.join("\n", report.lines());
  }

  public String warnings() {
    return String.join("\n", report.warnings());
  }
}
