package dev.prefixmill.job.ingest;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.RowCounts;
import dev.prefixmill.job.ingest.event.RowCounts.SkippedRows;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.FileEnd;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.format.spec.RowSource;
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
import org.jspecify.annotations.Nullable;

/**
 * What a run read: the formats and columns used, and the rows skipped. It holds no user ids, so it
 * is safe to print.
 */
public final class ReadReport {
  private static final int MAX_LINES = 10;

  private final List<LogSchema> schemas;
  private final RowCounts counts;

  ReadReport(List<LogSchema> schemas, RowCounts counts) {
    this.schemas = schemas;
    this.counts = counts;
  }

  /** Rows read, skipped ones included. */
  public long rows() {
    return counts.rows();
  }

  /** Rows that became query events. */
  public long usable() {
    return counts.usable();
  }

  /** The usable rows that are not picks or clicks. */
  public long searches() {
    return usable() - counts.feedback();
  }

  /** How far a file was read; null if it is Parquet or had no row. */
  public @Nullable FileEnd endOf(LogFile file) {
    return counts.endOf(file);
  }

  /** The lines of the summary: the formats and columns used, then the skipped rows by reason. */
  public List<String> lines() {
    return lines(false);
  }

  /** The same for a catalogue. */
  public List<String> catalogLines() {
    return lines(true);
  }

  private List<String> lines(boolean catalog) {
    Map<String, List<LogFile>> files = new LinkedHashMap<>();
    for (LogSchema schema : schemas) {
      RowSource source = schema.source();
      files
          .computeIfAbsent(schema.describe(catalog), described -> new ArrayList<>())
          .addAll(
              source.spec() instanceof FormatSpec.ParquetFiles p
                  ? p.files()
                  : List.of(source.file()));
    }
    List<String> formats = new ArrayList<>();
    files.forEach(
        (described, same) -> {
          String more = same.size() == 1 ? "" : " and " + number(same.size() - 1) + " more";
          formats.add("  " + SafeText.name(same.get(0)) + more + ": " + described);
        });
    List<String> lines = new ArrayList<>();
    lines.add(
        "Read "
            + rows(rows())
            + (catalog ? " of the catalogue" : "")
            + ", of which "
            + number(usable())
            + " usable.");
    lines.addAll(shortened(formats, "  ... and %s more layouts"));
    if (counts.feedback() > 0) {
      lines.add(
          "  Took " + rows(counts.feedback()) + " as picks or clicks, which are not searches.");
    }
    for (SkippedRows skipped : counts.skippedByReason()) {
      lines.add("  Skipped " + rows(skipped.rows()) + ": " + describe(skipped));
    }
    return lines;
  }

  /** The warnings, to be printed on standard error. */
  public List<String> warnings() {
    return shortened(
        counts.warnings().stream().map(w -> "Warning: " + w).toList(),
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
          (schemas.size() == 1
                  ? SafeText.name(schemas.get(0).source().file()) + " has"
                  : "the logs have")
              + " no usable rows; name a log that has searches in it");
    }
    throw failure("the logs have no usable rows among " + number(rows()), reason -> true);
  }

  /** The same for a catalogue that has rows. */
  public void checkCatalog() {
    checkReadable();
    if (usable() == 0) {
      throw failure("the catalogue has no usable rows among " + number(rows()), reason -> true);
    }
  }

  /** Throws when over 10% of the rows were unreadable. */
  public void checkReadable() {
    long damaged = counts.skipped(SkipReason.INVALID_BYTES);
    long unreadable = counts.unreadable() - (damaged <= Encodings.FEW_DAMAGED_LINES ? damaged : 0);
    if (unreadable * 10 > rows()) {
      throw failure(
          number(counts.unreadable())
              + " of "
              + rows(rows())
              + " are unreadable, which is over 10%",
          SkipReason::isUnreadable);
    }
  }

  private Failure failure(String fact, Predicate<SkipReason> among) {
    SkippedRows commonest =
        counts.skippedByReason().stream()
            .filter(skipped -> among.test(skipped.reason()))
            .max(Comparator.comparingLong(SkippedRows::rows))
            .orElseThrow();
    return new Failure(
        fact
            + ", mostly for one reason: "
            + describe(commonest)
            + "; "
            + commonest.reason().remedy());
  }

  private static String describe(SkippedRows skipped) {
    return skipped.reason().description() + " (" + skipped.example() + ")";
  }

  private static List<String> shortened(List<String> lines, String rest) {
    List<String> shown = new ArrayList<>(lines.subList(0, Math.min(lines.size(), MAX_LINES)));
    if (lines.size() > MAX_LINES) {
      shown.add(rest.replace("%s", number(lines.size() - MAX_LINES)));
    }
    return shown;
  }

  private static String rows(long count) {
    return Wording.count(count, "row", "rows");
  }

  private static String number(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }
}
