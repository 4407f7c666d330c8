package dev.prefixmill.job.ingest.detect.schema;

import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import dev.prefixmill.job.ingest.value.DateOrder;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * Collects what a log's dates show of the order of day and month. 13/05/2026 can only have the day
 * first, and 05/13/2026 only the month, while 01/05/2026 shows nothing.
 */
final class DateOrderEvidence {
  private final TimeParser dayFirst;
  private final TimeParser monthFirst;
  private final TimeParser eitherOrder;
  private @Nullable String dayFirstExample;
  private @Nullable String monthFirstExample;
  private @Nullable String ambiguousExample;

  DateOrderEvidence(@Nullable String timeFormat) {
    dayFirst = TimeParser.create(timeFormat, DateOrder.DAY_FIRST, ZoneOffset.UTC);
    monthFirst = TimeParser.create(timeFormat, DateOrder.MONTH_FIRST, ZoneOffset.UTC);
    eitherOrder = TimeParser.create(timeFormat, DateOrder.UNKNOWN, ZoneOffset.UTC);
  }

  void add(String time) {
    boolean fitsDayFirst = TimeParser.isTime(dayFirst.parse(time));
    boolean fitsMonthFirst = TimeParser.isTime(monthFirst.parse(time));
    if (fitsDayFirst && !fitsMonthFirst) {
      dayFirstExample = time;
    } else if (fitsMonthFirst && !fitsDayFirst) {
      monthFirstExample = time;
    } else if (ambiguousExample == null && eitherOrder.parse(time) == TimeParser.AMBIGUOUS) {
      ambiguousExample = time;
    }
  }

  boolean isConclusive() {
    return dayFirstExample != null || monthFirstExample != null;
  }

  /** Returns the order that the dates show, and throws if they show both. */
  DateOrder order() {
    if (dayFirstExample != null && monthFirstExample != null) {
      throw new UnreadableLogException(
          "has dates with the day first ("
              + SafeText.quote(dayFirstExample)
              + ") and with the month first ("
              + SafeText.quote(monthFirstExample)
              + "); give --time-format day-first or --time-format month-first");
    }
    if (!isConclusive()) {
      return DateOrder.UNKNOWN;
    }
    return dayFirstExample != null ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
  }

  /** Returns a date that cannot be read for lack of evidence, or null if there is none. */
  @Nullable String ambiguousDate() {
    return isConclusive() ? null : ambiguousExample;
  }
}
