package dev.prefixmill.bench.compile;

import dev.prefixmill.bench.scale.GeneratedQueries;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * A seeded log with users and times. Queries follow Zipf's law. With a pool as large as the log,
 * about a fifth of the rows are distinct. Files that are already there are used again.
 */
final class GeneratedLog {
  static final Instant START = Instant.parse("2024-03-01T00:00:00Z");

  private final long rows;

  /** The share of the rows that are for a few thousand queries which no other log has. */
  private final double novel;

  /** The share of the rows that are for the most popular query, beyond its usual share. */
  private final double hot;

  /** How many different queries the rows are drawn from. */
  private final long pool;

  private final long users;

  GeneratedLog(long rows, double novel, double hot) {
    this(rows, rows, rows / 10 + 1, novel, hot);
  }

  GeneratedLog(long rows, long pool, long users, double novel, double hot) {
    this.users = users;
    this.pool = pool;
    this.hot = hot;
    this.novel = novel;
    this.rows = rows;
  }

  /** Spreads the rows over files that each cover one span, from a time on. Returns their paths. */
  List<String> write(Path folder, Instant from, int files, Duration span) throws IOException {
    List<String> paths = new ArrayList<>();
    for (int i = 0; i < files; i++) {
      Path file = Files.createDirectories(folder).resolve((1000 + i) + ".csv");
      if (!Files.exists(file)) {
        Path part = folder.resolve("part.tmp");
        write(part, from.plus(span.multipliedBy(i)), span, rows / files);
        Files.move(part, file, StandardCopyOption.ATOMIC_MOVE);
      }
      paths.add(file.toString());
    }
    return paths;
  }

  private void write(Path file, Instant from, Duration span, long count) throws IOException {
    SplittableRandom random = new SplittableRandom(from.toEpochMilli());
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,user,query\n");
      long second = -1;
      String time = "";
      for (long row = 0; row < count; row++) {
        if (second != row * span.toSeconds() / count) {
          second = row * span.toSeconds() / count;
          time = from.plusSeconds(second).toString();
        }
        boolean isNovel = novel > 0 && random.nextDouble() < novel;
        String query =
            GeneratedQueries.query(
                isNovel
                    ? -GeneratedQueries.draw(5000, random)
                    : GeneratedQueries.draw(pool, random));
        if (hot > 0 && random.nextDouble() < hot) {
          query = GeneratedQueries.query(1);
        }
        out.write(time + ",u" + random.nextLong(users) + "," + query + "\n");
      }
    }
  }
}
