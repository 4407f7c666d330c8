package dev.prefixmill.cli.command;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine;
import picocli.CommandLine.TypeConversionException;

/** Parses the value of every option that is a duration or a time. */
public final class TimeConverters {
  private static final String UNITS = "dhms";
  private static final long[] SECONDS = {86_400, 3_600, 60, 1};
  private static final Duration LONGEST = Duration.ofDays(36_500);

  private TimeConverters() {}

  /** Reads {@code 30s}, {@code 5m}, {@code 1.5h}, {@code 7d} or {@code 1h30m}. Zero is allowed. */
  public static Duration duration(String text) {
    String rest = text.strip();
    if (rest.equals("0")) {
      return Duration.ZERO;
    }
    Matcher part = Pattern.compile("\\G(\\d{1,9}(?:\\.\\d{1,9})?)(ms|[dhms])").matcher(rest);
    Duration total = Duration.ZERO;
    int end = 0;
    while (part.find()) {
      long unit = part.group(2).equals("ms") ? 1 : 1000 * SECONDS[UNITS.indexOf(part.group(2))];
      total = total.plusMillis(Math.round(Double.parseDouble(part.group(1)) * (double) unit));
      end = part.end();
    }
    if (end == 0 || end < rest.length() || total.compareTo(LONGEST) > 0) {
      throw new TypeConversionException(
          "'" + text + "' is not a duration such as 30s, 5m, 1h or 7d, of at most 100 years");
    }
    return total;
  }

  /** Reads ISO 8601. A date alone is its midnight, and a time without an offset is in UTC. */
  public static Instant instant(String text) {
    String iso =
        text.strip()
            .toUpperCase(Locale.ROOT)
            .replace(' ', 'T')
            .replaceFirst("(T.*[+-]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      if (iso.matches("\\d{4}-\\d\\d-\\d\\d")) {
        return LocalDate.parse(iso).atStartOfDay(ZoneOffset.UTC).toInstant();
      }
      if (iso.matches("\\d{4}-.*")) {
        TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parse(iso);
        return time.isSupported(ChronoField.OFFSET_SECONDS)
            ? Instant.from(time)
            : LocalDateTime.from(time).toInstant(ZoneOffset.UTC);
      }
    } catch (DateTimeParseException e) {
      throw notATime(text);
    }
    throw notATime(text);
  }

  private static TypeConversionException notATime(String text) {
    return new TypeConversionException(
        "'" + text + "' is not an ISO 8601 time such as 2026-03-01 or 2026-03-01T18:30:00Z");
  }

  /** Lets the options of a command, and of those already added to it, take times and durations. */
  public static CommandLine register(CommandLine line) {
    return line.registerConverter(Duration.class, TimeConverters::duration)
        .registerConverter(Instant.class, TimeConverters::instant);
  }
}
