package dev.prefixmill.job.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.ExampleLogsTest;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.format.LogFormat;
import dev.prefixmill.job.ingest.format.access.AccessLogTest;
import dev.prefixmill.job.ingest.format.sheet.XlsxWorkbookTest;
import dev.prefixmill.text.SurfaceForm;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Damaged logs give sound searches or one clean sentence, and nothing else. */
class DamagedLogsIT {
  private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 1500);
  private static final List<LogFormat> FORMATS = List.of(LogFormat.values());
  private static final List<String> SPLICES =
      List.of(
          "\"",
          "\n",
          "\r",
          "\t",
          ",",
          ";",
          "\\",
          "%",
          "%25",
          "\0",
          "\u001B",
          "[",
          "{",
          "}",
          "]",
          ":",
          "-",
          "+",
          ".",
          "9e99",
          "1E999999999",
          "99999999999999999999",
          "\u00EF\u00BB\u00BF",
          "\u00FF",
          "#Fields: ",
          " ",
          "query",
          "sep=");

  @Test
  @Timeout(value = 600, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void mutatedLogsNeverCrashHangOrRunAway() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    for (String name : ExampleLogsTest.FILES) {
      seeds.add(ExampleLogsTest.bytes(name));
    }
    seeds.add(XlsxWorkbookTest.report());
    for (String text :
        List.of(
            AccessLogTest.CLOUDFRONT,
            "[{\"a\":{\"query\":\"x\",\"results\":[1,[2]]},\n\"time\":1.7e9},\"y\"]",
            "date\ttime\tquery\n13/05/26\t1:02 PM\tx\nMay 1st, 2026\t10:00:00.5+02\ty\n",
            "query\nx\n")) {
      seeds.add(text.getBytes(UTF_8));
    }
    ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    Random random = new Random(11);
    int read = 0;
    for (int round = 0; round < ROUNDS; round++) {
      byte[] log = mutate(seeds.get(round % seeds.size()), random);
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        read += isRead(log, options(random)) ? 1 : 0;
      } catch (RuntimeException e) {
        throw new AssertionError("Round " + round + ": " + new String(log, ISO_8859_1), e);
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(200L << 20);
    }
    assertThat(read).isBetween(ROUNDS / 3, ROUNDS - 1);
  }

  private static ReadOptions options(Random random) {
    return switch (random.nextInt(8)) {
      case 0 -> ReadResult.format(FORMATS.get(random.nextInt(FORMATS.size())));
      case 1 -> ReadResult.DEFAULTS.withColumn(Role.QUERY, "1").withColumn(Role.TIME, "2");
      default -> ReadResult.DEFAULTS;
    };
  }

  private static boolean isRead(byte[] log, ReadOptions options) {
    try {
      ReadResult read =
          ReadResult.of(Map.of(log.length % 2 == 0 ? "log" : "log.csv", log), options, 700);
      for (QueryEvent search : read.searches()) {
        assertThat(search.text()).isNotEmpty().isEqualTo(SurfaceForm.clean(search.text()));
        assertThat(search.count()).isPositive();
        assertThat(search.time()).isLessThanOrEqualTo(ReadResult.NOW + 86_400_000);
      }
      assertThat(String.join("", read.report().lines()) + String.join("", read.report().warnings()))
          .doesNotContainPattern("\\p{Cntrl}");
      read.report().check();
      return true;
    } catch (Failure e) {
      assertThat(e.getMessage()).doesNotContainPattern("\\p{Cntrl}").doesNotEndWith(".");
      return false;
    }
  }

  private static byte[] mutate(byte[] seed, Random random) {
    StringBuilder log = new StringBuilder(new String(seed, ISO_8859_1));
    for (int edits = 1 + random.nextInt(6); edits > 0 && !log.isEmpty(); edits--) {
      int at = random.nextInt(random.nextBoolean() ? log.length() : Math.min(log.length(), 60));
      int end = Math.min(log.length(), at + random.nextInt(20));
      switch (random.nextInt(8)) {
        case 0 -> log.setCharAt(at, (char) random.nextInt(256));
        case 1 -> log.delete(at, end);
        case 2 -> log.insert(at, log.substring(at, end).repeat(random.nextInt(200)));
        case 3 -> log.setLength(at);
        default -> log.insert(at, SPLICES.get(random.nextInt(SPLICES.size())));
      }
    }
    return log.toString().getBytes(ISO_8859_1);
  }
}
