package dev.prefixmill.job.state;

import static org.assertj.core.api.Assertions.assertThat;

import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector;
import dev.prefixmill.job.ingest.detect.sniff.FileDetector.DetectedFile;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.RecordReader;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.source.HadoopLogOpener;
import dev.prefixmill.job.ingest.source.LogOpener;
import dev.prefixmill.job.ingest.split.LogSplit;
import dev.prefixmill.job.ingest.split.SplitPlanner;
import dev.prefixmill.job.ingest.split.SplitRowReader;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class LogMatcherTest {
  private static final String ROW = "{\"time\":\"2026-03-01T10:00:00Z\",\"query\":\"%s\"}\n";

  private final Configuration hadoop = new Configuration();
  private final LogOpener opener = new HadoopLogOpener(hadoop);
  private final Map<String, Long> counted = new TreeMap<>();
  private List<CountedLog> ledger = List.of();

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void everyRowIsCountedOnceOverThirtyNights(RotatingLogs.Format format) throws IOException {
    for (int seed = 0; seed < 4; seed++) {
      counted.clear();
      ledger = List.of();
      Path logs = folder.resolve("seed" + seed);
      RotatingLogs site = new RotatingLogs(logs, seed, format);
      for (int day = 0; day < 30; day++) {
        site.day(day);
        assertThat(night(logs, format != RotatingLogs.Format.LINES).outdated()).isNull();
        assertThat(counted).as("seed %d, night %d", seed, day).isEqualTo(site.searches);
      }
    }
  }

  @Test
  void aCopyThatIsNotYetTruncatedOrZippedCountsOnce() throws IOException {
    Path log = Files.writeString(folder.resolve("a.log"), ROW.formatted("tea"));
    night(folder, true);
    Files.writeString(log, ROW.formatted("jam"), StandardOpenOption.APPEND);
    Files.copy(log, folder.resolve("a.log.1"));
    try (OutputStream out =
        new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.log.1.gz")))) {
      Files.copy(log, out);
    }
    Files.writeString(log, ROW.formatted("ham"), StandardOpenOption.APPEND);
    for (int night = 0; night < 3; night++) {
      night(folder, true);
      assertThat(counted).isEqualTo(Map.of("tea", 1L, "jam", 1L, "ham", 1L));
    }
  }

  @Test
  void aLogFromWhichRowsWereErasedIsNotAddedTo() throws IOException {
    String start = ROW.formatted("tea").repeat(2000);
    Path log =
        Files.writeString(
            folder.resolve("a.log"), start + ROW.formatted("erased") + ROW.formatted("jam"));
    night(folder, true);
    Files.writeString(log, start + ROW.formatted("jam") + ROW.formatted("ham").repeat(5));
    assertThat(night(folder, true).outdated()).contains("a.log has changed");
  }

  @Test
  void aRowThatWasCountedBeforeItsEndIsNotCountedAgain() throws IOException {
    Path log =
        Files.writeString(folder.resolve("a.csv"), "time,query\n2026-03-01T10:00:00Z,garden ho");
    night(folder, true);
    Files.writeString(log, "se\n2026-03-01T10:00:01Z,rake\n", StandardOpenOption.APPEND);
    assertThat(night(folder, true).inexact()).contains("before it was whole");
    assertThat(counted).isEqualTo(Map.of("garden ho", 1L, "rake", 1L));
  }

  @Test
  void aLogThatReleaseOneCountedIsContinued() throws IOException {
    Path log = Files.writeString(folder.resolve("a.log"), ROW.formatted("tea"));
    night(folder, true);
    CountedLog now = ledger.get(0);
    ledger =
        List.of(
            new CountedLog(now.file(), now.length(), now.headLength(), now.head(), 0, true, null));
    Files.writeString(log, ROW.formatted("jam"), StandardOpenOption.APPEND);
    night(folder, true);
    assertThat(counted).isEqualTo(Map.of("tea", 1L, "jam", 1L));
  }

  /** Does with the files what a compile does, in small splits and without Spark. */
  private LogMatcher night(Path logs, boolean timed) {
    LogMatcher matcher = new LogMatcher(ledger);
    matcher.match(Logs.list(hadoop, List.of(logs.toString())), opener);
    List<CountedLog> next = new ArrayList<>(matcher.kept());
    matcher
        .toRead()
        .forEach(
            (file, position) -> {
              RowCounts rows = new RowCounts();
              DetectedFile detected = FileDetector.detect(file, ReadOptions.defaults(), opener);
              assertThat(detected.failure()).isNull();
              List<LogSchema> schemas =
                  detected.schemas().stream()
                      .map(schema -> schema.with(schema.source().resumingAt(position)))
                      .toList();
              for (LogSplit split :
                  SplitPlanner.plan(
                      schemas,
                      997,
                      ranges ->
                          ranges.stream()
                              .map(range -> SplitPlanner.scanBounds(range, opener))
                              .toList())) {
                try (RecordReader<QueryEvent> reader =
                    RecordReader.of(
                        split.schema(),
                        SplitRowReader.open(split, opener),
                        new ReadContext(ReadOptions.defaults(), Long.MAX_VALUE / 2, false))) {
                  for (QueryEvent event = reader.next(); event != null; event = reader.next()) {
                    counted.merge(event.text(), 1L, Long::sum);
                  }
                  rows.add(reader.finish());
                }
              }
              next.add(CountedLog.identify(file, timed, opener).readTo(rows.endOf(file)));
            });
    ledger = next;
    return matcher;
  }
}
