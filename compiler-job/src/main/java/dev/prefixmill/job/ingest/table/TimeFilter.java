package dev.prefixmill.job.ingest.table;

import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.column.TimeColumns;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.TimeRange;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.parquet.FrameLog;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.function.BiPredicate;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.jspecify.annotations.Nullable;

/**
 * Turns a range of time into comparisons of stored columns with constants, which is what a source
 * can skip partitions and files by. The filter lets through more than the range, and never less.
 *
 * <p>How a column writes times is learned from the first rows. A column of dates beside the time,
 * by which a table is commonly partitioned, bounds only the start: it may be the day on which a row
 * arrived.
 */
final class TimeFilter {
  private static final long DAY = 86_400_000;

  /** The end of the year 9999, past which dates no longer sort as text. */
  private static final long LAST_MILLI = 253_402_000_000_000L;

  private static final Pattern DAY_COLUMN =
      Pattern.compile("(?i)dt|ds|((event|log|partition|p)_?)?(date|day)");

  /** A way to store times, in which a later time is a greater value. */
  private record Encoding(
      BiPredicate<String, Long> fits, LongFunction<Column> constant, long slack) {}

  private record TimedRow(RawRow cells, long time) {}

  private TimeFilter() {}

  static Column of(FrameLog log, LogSchema schema, ReadOptions options, TimeRange range) {
    List<FrameLog.LeafColumn> leaves = log.leaves();
    List<RawRow> sample = log.sample(schema.columns().headings());
    TimeParser parser =
        TimeParser.create(
            schema.formats().timeFormat(), schema.formats().order(), options.timeZone());
    TimeColumns timeColumns = schema.columns().time();
    List<TimedRow> times =
        sample.stream()
            .map(row -> new TimedRow(row, parser.parse(timeColumns.text(row))))
            .filter(row -> TimeParser.isTime(row.time))
            .toList();

    Column filter = functions.lit(true);
    for (int i = 0; i < leaves.size(); i++) {
      FrameLog.LeafColumn leaf = leaves.get(i);
      boolean isTime = i == schema.columns().indexOf(Role.TIME);
      Encoding encoding =
          isTime || DAY_COLUMN.matcher(leaf.name()).matches()
              ? encodingOf(leaf.type(), i, times)
              : null;
      if (encoding != null && range.from() > 2 * DAY && range.from() < LAST_MILLI) {
        Column recent = leaf.stored().geq(encoding.constant.apply(range.from() - encoding.slack));
        filter = filter.and(isTime ? recent : recent.or(leaf.stored().isNull()));
      }
      if (encoding != null && isTime && range.until() > 0 && range.until() < LAST_MILLI) {
        filter =
            filter.and(leaf.stored().leq(encoding.constant.apply(range.until() + encoding.slack)));
      }
    }
    return filter;
  }

  /** The encoding that every sampled row agrees with, or null. */
  private static @Nullable Encoding encodingOf(DataType type, int column, List<TimedRow> times) {
    return encodings(type).stream()
        .filter(
            encoding ->
                !times.isEmpty()
                    && times.stream()
                        .allMatch(row -> encoding.fits.test(row.cells.cell(column), row.time)))
        .findFirst()
        .orElse(null);
  }

  private static List<Encoding> encodings(DataType type) {
    if (type.equals(DataTypes.TimestampType)) {

      return List.of(
          new Encoding(
              (cell, time) -> time.equals(instant(cell)),
              time -> functions.timestamp_millis(functions.lit(time)),
              1),
          day(DateTimeFormatter.ISO_LOCAL_DATE, type));
    }
    if (type instanceof NumericType) {
      return List.of(
          epoch(1e-3, type),
          epoch(1, type),
          epoch(1e3, type),
          epoch(1e6, type),
          day(DateTimeFormatter.BASIC_ISO_DATE, type));
    }
    return List.of(
        day(DateTimeFormatter.ISO_LOCAL_DATE, type), day(DateTimeFormatter.BASIC_ISO_DATE, type));
  }

  private static @Nullable Long instant(String cell) {
    try {
      return OffsetDateTime.parse(cell).toInstant().toEpochMilli();
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** A number of units since 1970. A constant that the column cannot hold becomes its limit. */
  private static Encoding epoch(double unitsPerMilli, DataType type) {
    double most = type.equals(DataTypes.IntegerType) ? Integer.MAX_VALUE : Long.MAX_VALUE;
    return new Encoding(
        (cell, time) -> Math.abs(NumberParser.parse(cell, '.') / unitsPerMilli - time) < 1000,
        time -> functions.lit((long) Math.min(most, time * unitsPerMilli)),
        1000);
  }

  /** A value that starts with its day, in any time zone. */
  private static Encoding day(DateTimeFormatter format, DataType type) {
    LongFunction<String> day =
        time -> format.format(LocalDate.ofEpochDay(Math.floorDiv(time, DAY)));
    return new Encoding(
        (cell, time) ->
            LongStream.of(-DAY, 0, DAY)
                .mapToObj(shift -> day.apply(time + shift))
                .anyMatch(type instanceof NumericType ? cell::equals : cell::startsWith),
        time -> functions.lit(day.apply(time)).cast(type),
        2 * DAY);
  }
}
