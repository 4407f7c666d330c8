package dev.prefixmill.sample;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/**
 * The sample log, ending at a chosen time. Its rows are always the same; only their times move.
 *
 * @param end the instant that every row precedes, rounded down to a second
 */
public record SampleLog(Instant end) {
  /** The column to compile as the context. */
  public static final String CONTEXT_COLUMN = "country";

  /** The log as committed in {@code searches.csv}. */
  static final SampleLog COMMITTED = new SampleLog(Instant.parse("2026-06-20T18:00:00Z"));

  public SampleLog {
    end = end.truncatedTo(ChronoUnit.SECONDS);
  }

  /** Five minutes before the end. A base compiled as of this instant knows nothing of the spike. */
  public Instant spikeStart() {
    return end.minusSeconds(ShopSimulation.SPIKE_SECONDS);
  }

  /** Writes the log as CSV, replacing any file of that name. */
  public void write(Path file) throws IOException {
    Instant start = end.minusSeconds(ShopSimulation.SECONDS);
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("time,user,query,results,clicks," + CONTEXT_COLUMN + "\n");
      for (SampleRow search : ShopSimulation.searches()) {
        out.write(
            String.join(
                ",",
                start.plusSeconds(search.second()).toString(),
                "u" + search.user(),
                quoted(search.query()),
                Integer.toString(search.results()),
                Integer.toString(search.clicks()),
                search.country()));
        out.write('\n');
      }
    }
  }

  private static String quoted(String field) {
    boolean plain = field.indexOf(',') < 0 && field.indexOf('"') < 0;
    return plain ? field : '"' + field.replace("\"", "\"\"") + '"';
  }

  /** Regenerates the committed log at the path given, and the catalogue beside it. */
  public static void main(String[] args) throws IOException {
    if (args.length != 1) {
      System.err.println("Name the file to write, such as sample-data/searches.csv.");
      System.exit(2);
    }
    COMMITTED.write(Path.of(args[0]));
    SampleCatalog.write(Path.of(args[0]).resolveSibling("catalog.csv"));
  }
}
