package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.io.Serializable;
import java.time.ZoneOffset;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a log writes its values.
 *
 * @param timeFormat as {@code --time-format} takes it; null for any usual spelling
 * @param ambiguousDate a date that cannot be read until the order is known
 * @param leastTotal a row labelled "Total" with a smaller count than this is a query
 */
public record ValueFormats(
    @Nullable String timeFormat,
    DateOrder order,
    @Nullable String ambiguousDate,
    char decimalMark,
    double leastTotal)
    implements Serializable {

  /** From the first rows of a log. */
  public static ValueFormats of(
      List<RawRow> sample, ColumnMapping columns, ReadOptions options, boolean semicolons) {
    int count = columns.of(Role.COUNT);
    List<String> counts =
        sample.stream()
            .filter(row -> row.kind(count) != RawRow.CellKind.NUMBER && row.startsWithDigit(count))
            .map(row -> row.cell(count))
            .toList();
    char mark = NumberParser.decimalMark(counts, semicolons);
    double sum = 0;
    for (RawRow row : sample) {
      String text = row.cell(columns.of(Role.QUERY));
      double value = NumberParser.parse(row.cell(count), mark);
      boolean summary =
          text.isEmpty()
              || Placeholders.isPlaceholder(text)
              || Placeholders.mayBeTotal(text)
              || Placeholders.isSureTotal(text);
      sum += summary || Double.isNaN(value) ? 0 : value;
    }
    List<String> times =
        sample.stream()
            .map(row -> ColumnMapping.time(row, columns.of(Role.TIME), columns.clock()))
            .filter(time -> !time.isBlank())
            .toList();
    String format = format(times, options.timeFormat());
    DateOrder given =
        TimeParser.DAY_FIRST.equals(format)
            ? DateOrder.DAY_FIRST
            : TimeParser.MONTH_FIRST.equals(format) ? DateOrder.MONTH_FIRST : DateOrder.UNKNOWN;
    // Totals of distinct people can be a little under the sum of their rows.
    ValueFormats notation =
        new ValueFormats(format, given, null, mark, sum == 0 ? 1e18 : 0.9 * sum);
    boolean settled =
        format != null && (given != DateOrder.UNKNOWN || TimeParser.isPattern(format));
    return settled ? notation : notation.after(times.iterator(), false);
  }

  /** A pattern that fits none of a log's times, where a usual spelling does, is for other logs. */
  private static @Nullable String format(List<String> times, @Nullable String given) {
    if (given == null || !TimeParser.isPattern(given)) {
      return given;
    }
    TimeParser pattern = new TimeParser(given, DateOrder.UNKNOWN, ZoneOffset.UTC);
    TimeParser usual = new TimeParser(null, DateOrder.UNKNOWN, ZoneOffset.UTC);
    boolean forOthers =
        times.stream().noneMatch(time -> TimeParser.isTime(pattern.parse(time)))
            && times.stream().anyMatch(time -> TimeParser.isTime(usual.parse(time)))
            && times.stream().noneMatch(time -> usual.parse(time) == TimeParser.AMBIGUOUS);
    return forOthers ? null : given;
  }

  /** With what these times show of the order of day and month. */
  public ValueFormats after(Iterator<String> times, boolean stopWhenSettled) {
    TimeParser dayFirst = new TimeParser(timeFormat, DateOrder.DAY_FIRST, ZoneOffset.UTC);
    TimeParser monthFirst = new TimeParser(timeFormat, DateOrder.MONTH_FIRST, ZoneOffset.UTC);
    TimeParser either = new TimeParser(timeFormat, DateOrder.UNKNOWN, ZoneOffset.UTC);
    String ambiguous = ambiguousDate;
    String byDay = null;
    String byMonth = null;
    while (!(stopWhenSettled && (byDay != null || byMonth != null)) && times.hasNext()) {
      String time = times.next();
      boolean day = TimeParser.isTime(dayFirst.parse(time));
      boolean month = TimeParser.isTime(monthFirst.parse(time));
      byDay = day && !month ? time : byDay;
      byMonth = month && !day ? time : byMonth;
      if (ambiguous == null && either.parse(time) == TimeParser.AMBIGUOUS) {
        ambiguous = time;
      }
    }
    if (byDay != null && byMonth != null) {
      throw new UnreadableLogException(
          "has dates with the day first ("
              + SafeText.value(byDay)
              + ") and with the month first ("
              + SafeText.value(byMonth)
              + "); give --time-format day-first or --time-format month-first");
    }
    if (byDay == null && byMonth == null) {
      return new ValueFormats(timeFormat, order, ambiguous, decimalMark, leastTotal);
    }
    return with(byDay != null ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST);
  }

  public ValueFormats with(DateOrder settled) {
    return new ValueFormats(timeFormat, settled, null, decimalMark, leastTotal);
  }

  public String describe() {
    return switch (order) {
      case DAY_FIRST -> ", day first";
      case MONTH_FIRST -> ", month first";
      case UNKNOWN -> "";
    };
  }
}
