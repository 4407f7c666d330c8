package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.UnreadableLog;
import dev.prefixmill.job.ingest.value.DayOrder;
import dev.prefixmill.job.ingest.value.Numbers;
import dev.prefixmill.job.ingest.value.Times;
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
record Notation(
    @Nullable String timeFormat,
    DayOrder order,
    @Nullable String ambiguousDate,
    char decimalMark,
    double leastTotal)
    implements Serializable {

  /** From the first rows of a log. */
  static Notation of(List<Row> sample, Columns columns, ReadOptions options, boolean semicolons) {
    int count = columns.of(Role.COUNT);
    List<String> counts =
        sample.stream()
            .filter(row -> row.kind(count) != Row.Kind.NUMBER && row.startsWithDigit(count))
            .map(row -> row.cell(count))
            .toList();
    char mark = Numbers.decimalMark(counts, semicolons);
    double sum = 0;
    for (Row row : sample) {
      String text = row.cell(columns.of(Role.QUERY));
      double value = Numbers.parse(row.cell(count), mark);
      boolean summary =
          text.isEmpty()
              || Placeholders.isPlaceholder(text)
              || Placeholders.mayBeTotal(text)
              || Placeholders.isSureTotal(text);
      sum += summary || Double.isNaN(value) ? 0 : value;
    }
    List<String> times =
        sample.stream()
            .map(row -> Columns.time(row, columns.of(Role.TIME), columns.clock()))
            .filter(time -> !time.isBlank())
            .toList();
    String format = format(times, options.timeFormat());
    DayOrder given =
        Times.DAY_FIRST.equals(format)
            ? DayOrder.DAY_FIRST
            : Times.MONTH_FIRST.equals(format) ? DayOrder.MONTH_FIRST : DayOrder.UNKNOWN;
    // Totals of distinct people can be a little under the sum of their rows.
    Notation notation = new Notation(format, given, null, mark, sum == 0 ? 1e18 : 0.9 * sum);
    boolean settled = format != null && (given != DayOrder.UNKNOWN || Times.isPattern(format));
    return settled ? notation : notation.after(times.iterator(), false);
  }

  /** A pattern that fits none of a log's times, where a usual spelling does, is for other logs. */
  private static @Nullable String format(List<String> times, @Nullable String given) {
    if (given == null || !Times.isPattern(given)) {
      return given;
    }
    Times pattern = new Times(given, DayOrder.UNKNOWN, ZoneOffset.UTC);
    Times usual = new Times(null, DayOrder.UNKNOWN, ZoneOffset.UTC);
    boolean forOthers =
        times.stream().noneMatch(time -> Times.isTime(pattern.parse(time)))
            && times.stream().anyMatch(time -> Times.isTime(usual.parse(time)))
            && times.stream().noneMatch(time -> usual.parse(time) == Times.AMBIGUOUS);
    return forOthers ? null : given;
  }

  /** With what these times show of the order of day and month. */
  Notation after(Iterator<String> times, boolean stopWhenSettled) {
    Times dayFirst = new Times(timeFormat, DayOrder.DAY_FIRST, ZoneOffset.UTC);
    Times monthFirst = new Times(timeFormat, DayOrder.MONTH_FIRST, ZoneOffset.UTC);
    Times either = new Times(timeFormat, DayOrder.UNKNOWN, ZoneOffset.UTC);
    String ambiguous = ambiguousDate;
    String byDay = null;
    String byMonth = null;
    while (!(stopWhenSettled && (byDay != null || byMonth != null)) && times.hasNext()) {
      String time = times.next();
      boolean day = Times.isTime(dayFirst.parse(time));
      boolean month = Times.isTime(monthFirst.parse(time));
      byDay = day && !month ? time : byDay;
      byMonth = month && !day ? time : byMonth;
      if (ambiguous == null && either.parse(time) == Times.AMBIGUOUS) {
        ambiguous = time;
      }
    }
    if (byDay != null && byMonth != null) {
      throw new UnreadableLog(
          "has dates with the day first ("
              + Quotes.value(byDay)
              + ") and with the month first ("
              + Quotes.value(byMonth)
              + "); give --time-format day-first or --time-format month-first");
    }
    if (byDay == null && byMonth == null) {
      return new Notation(timeFormat, order, ambiguous, decimalMark, leastTotal);
    }
    return with(byDay != null ? DayOrder.DAY_FIRST : DayOrder.MONTH_FIRST);
  }

  Notation with(DayOrder settled) {
    return new Notation(timeFormat, settled, null, decimalMark, leastTotal);
  }

  String describe() {
    return switch (order) {
      case DAY_FIRST -> ", day first";
      case MONTH_FIRST -> ", month first";
      case UNKNOWN -> "";
    };
  }
}
