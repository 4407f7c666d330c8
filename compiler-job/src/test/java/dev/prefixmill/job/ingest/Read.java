package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.Detector.Detected;
import dev.prefixmill.job.ingest.row.Skip;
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

/** Logs held in memory and read by the steps that Spark runs, without Spark. */
record Read(List<QueryEvent> searches, RowTally tally, ReadReport report, int splits) {
  static final long NOW = Instant.parse("2026-12-01T00:00:00Z").toEpochMilli();
  static final ReadOptions DEFAULTS = ReadOptions.defaults();
  static final long UNSPLIT = Integer.MAX_VALUE;

  static Read of(String text) {
    return of(text, DEFAULTS);
  }

  static Read of(String text, ReadOptions options) {
    return of(text.getBytes(UTF_8), options);
  }

  static Read of(byte[] bytes, ReadOptions options) {
    return of(Map.of("log", bytes), options, UNSPLIT);
  }

  static Read of(Map<String, byte[]> files, ReadOptions options, long splitBytes) {
    Opener opener =
        (file, offset) -> {
          byte[] bytes = files.get(file.uri().substring("file:/".length()));
          return new ByteArrayInputStream(bytes, (int) offset, bytes.length);
        };
    List<Layout> layouts = new ArrayList<>();
    List<String> warnings = new ArrayList<>();
    for (String name : new TreeMap<>(files).keySet()) {
      LogFile file = new LogFile("file:/" + name, files.get(name).length, 0);
      Detected detected = Detector.detect(file, options, opener);
      if (detected.failure() != null) {
        throw new Failure(detected.failure());
      }
      layouts.addAll(detected.layouts());
      warnings.addAll(detected.warnings());
    }
    List<Layout> settled = Agreement.settle(layouts, options, warnings);
    List<Split> splits =
        Splitter.split(
            settled,
            splitBytes,
            ranges -> ranges.stream().map(range -> Splitter.survey(range, opener)).toList());
    RowTally tally = new RowTally();
    warnings.forEach(tally::warn);
    List<QueryEvent> searches = new ArrayList<>();
    for (Split split : splits) {
      try (SearchReader reader =
          new SearchReader(
              split.layout(), SplitRows.open(split, opener), new Reading(options, NOW))) {
        for (QueryEvent search = reader.next(); search != null; search = reader.next()) {
          searches.add(search);
        }
        tally.add(reader.finish());
      }
    }
    return new Read(searches, tally, new ReadReport(settled, tally), splits.size());
  }

  static ReadOptions format(Format format) {
    return new ReadOptions(Map.of(), format, null, null, DEFAULTS.timeZone(), null);
  }

  static ReadOptions encoding(String encoding) {
    return new ReadOptions(Map.of(), null, encoding, null, DEFAULTS.timeZone(), null);
  }

  static ReadOptions timeFormat(String format) {
    return new ReadOptions(Map.of(), null, null, format, DEFAULTS.timeZone(), null);
  }

  static ReadOptions param(String param) {
    return new ReadOptions(Map.of(), null, null, null, DEFAULTS.timeZone(), param);
  }

  static byte[] gzip(byte[] bytes) {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return packed.toByteArray();
  }

  List<String> texts() {
    return searches.stream().map(QueryEvent::text).toList();
  }

  /** Each search as "text=count". */
  List<String> counts() {
    return searches.stream().map(search -> search.text() + "=" + search.count()).toList();
  }

  List<String> times() {
    return searches.stream().map(s -> Instant.ofEpochMilli(s.time()).toString()).toList();
  }

  List<String> users() {
    return searches.stream().map(QueryEvent::user).toList();
  }

  Map<Skip, Long> skipped() {
    Map<Skip, Long> counts = new TreeMap<>();
    tally.skipped.forEach((reason, so) -> counts.put(reason, so.rows));
    return counts;
  }

  String summary() {
    return String.join("\n", report.lines());
  }

  String warnings() {
    return String.join("\n", report.warnings());
  }
}
