package dev.prefixmill.job.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.jr.ob.JSON;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.zip.GZIPOutputStream;

/** A log that is written and rotated at random, in the ways that logrotate and its like do. */
public final class RotatingLogs {
  public enum Format {
    CSV,
    JSON,
    LINES
  }

  private static final Instant START = Instant.parse("2026-03-01T00:00:00Z");

  /** Every query that has been written whole, and how often. */
  public final Map<String, Long> searches = new TreeMap<>();

  /** Every whole row, as one log that was never rotated. */
  public final StringBuilder unrotated = new StringBuilder();

  private final Path folder;
  private final Random random;
  private final Format format;
  private final Path live;
  private long clock;
  private String unwritten = "";
  private Runnable onceWritten = () -> {};

  public RotatingLogs(Path folder, long seed, Format format) throws IOException {
    this.folder = Files.createDirectories(folder);
    this.random = new Random(seed);
    this.format = format;
    this.live = folder.resolve("search.log");
    unrotated.append(header());
    append(live, header());
  }

  /** Lets a day pass. No file is deleted before a night has seen it. */
  public void day(int day) throws IOException {
    Files.deleteIfExists(folder.resolve("search.log.4.gz"));
    write(day);
    if (random.nextInt(3) > 0) {
      rotate();
      if (random.nextInt(4) > 0) {
        write(day);
      }
    }
    if (random.nextInt(3) == 0) {
      Path zipped = folder.resolve("shipped.gz");
      StringBuilder member = new StringBuilder(Files.exists(zipped) ? "" : header());
      for (int i = 0; i < 3; i++) {
        member.append(row(day, "shipped " + i));
        onceWritten.run();
      }
      onceWritten = () -> {};
      appendZipped(zipped, member.toString().getBytes(UTF_8));
      touch(zipped);
    }
    // The night may come in the middle of a row.
    if (format != Format.LINES && random.nextInt(3) == 0) {
      String row = row(day, "cut in two");
      int cut = 1 + random.nextInt(format == Format.CSV ? 18 : row.length() - 3);
      append(live, row.substring(0, cut));
      unwritten = row.substring(cut);
    }
  }

  private void write(int day) throws IOException {
    StringBuilder rows = new StringBuilder(unwritten);
    onceWritten.run();
    unwritten = "";
    for (int left = random.nextInt(8) == 0 ? 2500 : 1 + random.nextInt(40); left > 0; left--) {
      rows.append(
          row(day, "tea " + (char) ('a' + random.nextInt(20)) + (char) ('a' + random.nextInt(20))));
      onceWritten.run();
    }
    onceWritten = () -> {};
    append(live, rows.toString());
  }

  private void rotate() throws IOException {
    for (int age = 3; age >= 2; age--) {
      Path older = folder.resolve("search.log." + age + ".gz");
      if (Files.exists(older)) {
        Files.move(older, folder.resolve("search.log." + (age + 1) + ".gz"));
      }
    }
    Path last = folder.resolve("search.log.1");
    if (Files.exists(last)) {
      Path zipped = folder.resolve("search.log.2.gz");
      appendZipped(zipped, Files.readAllBytes(last));
      Files.setLastModifiedTime(zipped, Files.getLastModifiedTime(last));
      Files.delete(last);
    }
    if (random.nextBoolean()) {
      Files.move(live, last);
    } else {
      Files.copy(live, last);
      touch(last);
      Files.write(live, new byte[0]);
    }
    append(live, header());
  }

  private String header() {
    return format == Format.CSV ? "time,query\n" : "";
  }

  private String row(int day, String query) {
    Instant time = START.plus(Duration.ofDays(day)).plusMillis(clock++);
    String row =
        switch (format) {
          case CSV -> time + "," + query + "\n";
          case JSON -> "{\"time\":\"" + time + "\",\"query\":\"" + query + "\"}\r\n";
          case LINES -> query + "\n";
        };
    onceWritten =
        () -> {
          searches.merge(query, 1L, Long::sum);
          unrotated.append(row);
        };
    return row;
  }

  private void append(Path file, String text) throws IOException {
    Files.writeString(file, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    touch(file);
  }

  private void touch(Path file) throws IOException {
    Files.setLastModifiedTime(file, FileTime.from(START.plusSeconds(clock++)));
  }

  private static void appendZipped(Path file, byte[] content) throws IOException {
    try (OutputStream out =
        new GZIPOutputStream(
            Files.newOutputStream(file, StandardOpenOption.CREATE, StandardOpenOption.APPEND))) {
      out.write(content);
    }
  }
}
