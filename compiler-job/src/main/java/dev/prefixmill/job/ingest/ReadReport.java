package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.FormatSpec;
import dev.prefixmill.job.ingest.format.RowSource;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.source.LogFile;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.text.Wording;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;

/** What reading found: the formats and columns used, and the rows skipped. Safe to print. */
public final class ReadReport {
  private static final int MAX_LINES = 10;

  private final List<LogSchema> layouts;
  private final RowCounts tally;

  ReadReport(List<LogSchema> layouts, RowCounts tally) {
    this.layouts = layouts;
    this.tally = tally;
  }

  /** Rows read, skipped ones included. */
  public long rows() {
    return tally.rows();
  }

  /** Rows that became searches. */
  public long usable() {
    return tally.usable;
  }

  /** For the summary: formats and columns used, then skipped rows by reason. */
  public List<String> lines() {
    Map<String, List<LogFile>> files = new LinkedHashMap<>();
    for (LogSchema layout : layouts) {
      RowSource source = layout.source();
      files
          .computeIfAbsent(layout.describe(), described -> new ArrayList<>())
          .addAll(
              source.syntax() instanceof FormatSpec.ParquetFiles p
                  ? p.files()
                  : List.of(source.file()));
    }
    List<String> formats = new ArrayList<>();
    files.forEach(
        (described, same) -> {
          String more = same.size() == 1 ? "" : " and " + figure(same.size() - 1) + " more";
          formats.add("  " + SafeText.name(same.get(0)) + more + ": " + described);
        });
    List<String> lines = new ArrayList<>();
    lines.add("Read " + rows(rows()) + ", of which " + figure(usable()) + " usable.");
    lines.addAll(shortened(formats, "  ... and %s more layouts"));
    tally.skipped.forEach(
        (reason, so) ->
            lines.add(
                "  Skipped " + rows(so.rows) + ": " + reason.reason() + " (" + so.example + ")"));
    return lines;
  }

  /** For standard error. */
  public List<String> warnings() {
    return shortened(
        tally.warnings.stream().map(w -> "Warning: " + w).toList(),
        "... and at least %s more warnings.");
  }

  /** Throws when over 10% of the rows were unreadable, or none was usable. */
  public void check() {
    checkReadable();
    if (usable() > 0) {
      return;
    }
    if (rows() == 0) {
      throw new Failure(
          (layouts.size() == 1
                  ? SafeText.name(layouts.get(0).source().file()) + " has"
                  : "the logs have")
              + " no usable rows; name a log that has searches in it");
    }
    throw failure("the logs have no usable rows among " + figure(rows()), reason -> true);
  }

  /** Throws when over 10% of the rows were unreadable. */
  public void checkReadable() {
    long damaged = tally.count(SkipReason.INVALID_BYTES);
    long unreadable = tally.unreadable() - (damaged <= Encodings.FEW_DAMAGED_LINES ? damaged : 0);
    if (unreadable * 10 > rows()) {
      throw failure(
          figure(tally.unreadable()) + " of " + rows(rows()) + " are unreadable, which is over 10%",
          SkipReason::isUnreadable);
    }
  }

  private Failure failure(String fact, Predicate<SkipReason> among) {
    var commonest =
        tally.skipped.entrySet().stream()
            .filter(entry -> among.test(entry.getKey()))
            .max(Comparator.comparingLong(entry -> entry.getValue().rows))
            .orElseThrow();
    return new Failure(
        fact
            + ", mostly for one reason: "
            + commonest.getKey().reason()
            + " ("
            + commonest.getValue().example
            + "); "
            + commonest.getKey().remedy());
  }

  private static List<String> shortened(List<String> lines, String rest) {
    List<String> shown = new ArrayList<>(lines.subList(0, Math.min(lines.size(), MAX_LINES)));
    if (lines.size() > MAX_LINES) {
      shown.add(rest.replace("%s", figure(lines.size() - MAX_LINES)));
    }
    return shown;
  }

  private static String rows(long count) {
    return Wording.count(count, "row", "rows");
  }

  private static String figure(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
