package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.detect.Placeholders;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.column.Paging;
import dev.prefixmill.job.ingest.detect.column.TimeColumns;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.RowReader;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.io.IOException;
import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How a log writes its times and numbers.
 *
 * @param timeFormat the value of {@code --time-format}, or null to accept any usual spelling
 * @param ambiguousDate an example of a date that cannot be read until the order of day and month is
 *     known
 * @param minTotalCount the smallest count at which a row labelled "Total" is taken for a total and
 *     not a query
 */
public record ValueFormats(
    @Nullable String timeFormat,
    DateOrder order,
    @Nullable String ambiguousDate,
    char decimalMark,
    double minTotalCount,
    List<Subtotals> subtotals,
    Paging paging)
    implements Serializable {

  /**
   * Infers the formats from the first rows. Semicolons as the delimiter suggest a decimal comma.
   */
  public static ValueFormats infer(
      List<RawRow> sample, ColumnMapping columns, ReadOptions options, boolean semicolons) {
    int count = columns.indexOf(Role.COUNT);
    List<String> counts =
        sample.stream()
            .filter(row -> row.kind(count) != RawRow.CellKind.NUMBER && row.startsWithDigit(count))
            .map(row -> row.cell(count))
            .toList();
    char mark = NumberParser.decimalMark(counts, semicolons);
    List<String> times =
        sample.stream().map(columns.time()::text).filter(time -> !time.isBlank()).toList();
    String format = applicableFormat(times, options.timeFormat());
    DateOrder given =
        TimeParser.DAY_FIRST.equals(format)
            ? DateOrder.DAY_FIRST
            : TimeParser.MONTH_FIRST.equals(format) ? DateOrder.MONTH_FIRST : DateOrder.UNKNOWN;
    double minTotalCount = minTotalCount(sample, columns, mark);
    int page = columns.indexOf(Role.PAGE);
    Paging paging =
        page < 0
            ? Paging.NONE
            : Paging.ofColumn(
                sample, columns.indexOf(Role.QUERY), page, columns.headings().get(page));
    if (format != null && (given != DateOrder.UNKNOWN || TimeParser.isPattern(format))) {
      return new ValueFormats(format, given, null, mark, minTotalCount, List.of(), paging);
    }
    DateOrderEvidence evidence = new DateOrderEvidence(format);
    times.forEach(evidence::add);
    return new ValueFormats(
        format, evidence.order(), evidence.ambiguousDate(), mark, minTotalCount, List.of(), paging);
  }

  private static double minTotalCount(List<RawRow> sample, ColumnMapping columns, char mark) {
    double sum = 0;
    for (RawRow row : sample) {
      String text = row.cell(columns.indexOf(Role.QUERY));
      double count = NumberParser.parse(row.cell(columns.indexOf(Role.COUNT)), mark);
      boolean summary =
          text.isEmpty()
              || Placeholders.isPlaceholder(text)
              || Placeholders.mayBeTotal(text)
              || Placeholders.isSureTotal(text);
      sum += summary || Double.isNaN(count) ? 0 : count;
    }
    // A total of distinct people can be a little under the sum of its rows.
    return sum == 0 ? 1e18 : 0.9 * sum;
  }

  /**
   * Returns the given format, or null if it is a pattern that fits none of these times while a
   * usual spelling does. Such a pattern is meant for other logs of the run.
   */
  private static @Nullable String applicableFormat(List<String> times, @Nullable String given) {
    if (given == null || !TimeParser.isPattern(given)) {
      return given;
    }
    TimeParser pattern = TimeParser.create(given, DateOrder.UNKNOWN, ZoneOffset.UTC);
    TimeParser usual = TimeParser.usual();
    boolean forOthers =
        times.stream().noneMatch(time -> TimeParser.isTime(pattern.parse(time)))
            && times.stream().anyMatch(time -> TimeParser.isTime(usual.parse(time)))
            && times.stream().noneMatch(time -> usual.parse(time) == TimeParser.AMBIGUOUS);
    return forOthers ? null : given;
  }

  /** Reads rows until one shows the order of day and month, or there are no more. */
  public ValueFormats scanForDateOrder(
      RowReader rows, ColumnMapping columns, Predicate<RawRow> isData) throws IOException {
    RawRow row = new RawRow();
    TimeColumns time = columns.time();
    DateOrderEvidence evidence = new DateOrderEvidence(timeFormat);
    while (!evidence.isConclusive() && rows.next(row)) {
      if (isData.test(row)) {
        evidence.add(time.text(row));
      }
    }
    return evidence.isConclusive() ? with(evidence.order()) : this;
  }

  public ValueFormats with(DateOrder settled) {
    return new ValueFormats(
        timeFormat, settled, null, decimalMark, minTotalCount, subtotals, paging);
  }

  public ValueFormats with(List<Subtotals> found) {
    return new ValueFormats(
        timeFormat, order, ambiguousDate, decimalMark, minTotalCount, found, paging);
  }

  ValueFormats with(Paging found) {
    return new ValueFormats(
        timeFormat, order, ambiguousDate, decimalMark, minTotalCount, subtotals, found);
  }

  public String describe() {
    return switch (order) {
      case DAY_FIRST -> ", day first";
      case MONTH_FIRST -> ", month first";
      case UNKNOWN -> "";
    };
  }
}
