package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.Placeholders;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.ValueFormats;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import dev.prefixmill.text.SurfaceForm;
import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a row of any format into a search, or marks it with why it is none. Not thread-safe. */
public final class EventParser {
  private static final double MAX_COUNT = 1e12;
  private static final long DAY = 86_400_000;
  private static final int MAX_USER = 1000;
  private static final long BAD = -2;
  private static final Pattern COLOUR_CODE = Pattern.compile("\\x1B\\[[0-9;]{0,20}m");

  private final BitSet namedAsUser = new BitSet();
  private final int query;
  private final int day;
  private final int clock;
  private final int[] users;
  private final int count;
  private final int clicks;
  private final int results;
  private final int context;
  private final ValueFormats notation;
  private final TimeParser times;
  private final long latest;
  private final boolean mayHaveTotals;
  private final boolean matomo;

  public EventParser(LogSchema layout, ReadContext reading) {
    ColumnMapping columns = layout.columns();
    for (int i = 0; i < columns.headings().size(); i++) {
      namedAsUser.set(
          i, columns.isUsed(i) && ColumnNames.means(columns.headings().get(i), Role.USER));
    }
    query = columns.of(Role.QUERY);
    day = columns.of(Role.TIME);
    clock = columns.clock();
    users = columns.all(Role.USER).stream().mapToInt(Integer::intValue).toArray();
    count = columns.of(Role.COUNT);
    clicks = columns.of(Role.CLICKS);
    results = columns.of(Role.RESULTS);
    context = columns.of(Role.CONTEXT);
    notation = layout.notation();
    times = new TimeParser(notation.timeFormat(), notation.order(), reading.options().timeZone());
    latest = reading.now() + DAY;
    mayHaveTotals = layout.source().isTable() && count >= 0;
    matomo = Placeholders.isMatomo(columns);
  }

  public @Nullable QueryEvent read(RawRow row) {
    if (row.skipped() != null) {
      return null;
    }
    String text = text(row, query);
    if (text.isEmpty()) {
      return skip(
          row, mayHaveTotals && isTotal(row) ? SkipReason.PLACEHOLDER : SkipReason.NO_QUERY, -1);
    }
    if (isPlaceholder(text, row)) {
      return skip(row, SkipReason.PLACEHOLDER, query);
    }
    long time = day < 0 ? QueryEvent.NO_TIME : times.parse(ColumnMapping.time(row, day, clock));
    if (day >= 0 && !TimeParser.isTime(time)) {
      return skip(row, SkipReason.BAD_TIME, day);
    }
    double searches = count < 0 ? 1 : number(row, count);
    if (!(searches <= MAX_COUNT) || searches != Math.rint(searches)) {
      return skip(row, SkipReason.BAD_COUNT, count);
    }
    long clicked = optional(row, clicks);
    long found = optional(row, results);
    if (clicked == BAD || found == BAD) {
      return clicked == BAD
          ? skip(row, SkipReason.BAD_CLICKS, clicks)
          : skip(row, SkipReason.BAD_RESULTS, results);
    }
    String where = text(row, context);
    if (isLong(text) || isLong(where)) {
      return skip(row, SkipReason.LONG_TEXT, isLong(text) ? query : context);
    }
    if (Encodings.isDamaged(text) || Encodings.isDamaged(where)) {
      return skip(row, SkipReason.INVALID_BYTES, Encodings.isDamaged(text) ? query : context);
    }
    if (time > latest || searches == 0) {
      return time > latest
          ? skip(row, SkipReason.FUTURE, day)
          : skip(row, SkipReason.ZERO_COUNT, query);
    }
    // "NA" is Namibia or North America.
    boolean nowhere = where.isEmpty() || where.equals("-") || Placeholders.isPlaceholder(where);
    return new QueryEvent(
        text, time, user(row), (long) searches, clicked, found, nowhere ? null : where);
  }

  private static String text(RawRow row, int column) {
    String raw = row.kind(column) == RawRow.CellKind.LENGTH ? "" : row.cell(column);
    if (raw.isEmpty()) {
      return raw;
    }
    return SurfaceForm.clean(raw.indexOf(0x1B) < 0 ? raw : COLOUR_CODE.matcher(raw).replaceAll(""));
  }

  private static boolean isLong(String text) {
    return text.length() > SurfaceForm.MAX_CHARACTERS
        && text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS;
  }

  private boolean isPlaceholder(String text, RawRow row) {
    if (Placeholders.isPlaceholder(text) || (matomo && Placeholders.isMatomoRest(text))) {
      return true;
    }
    // One search at a known time is no total, whatever it says.
    if (day >= 0 && row.startsWithDigit(day) && !mayHaveTotals) {
      return false;
    }
    if (mayHaveTotals && Placeholders.isSureTotal(text)) {
      return true;
    }
    return (day >= 0 || mayHaveTotals)
        && Placeholders.mayBeTotal(text)
        && (day >= 0 ? row.isEmpty(day) : row.isEmpty(count) || isTotal(row));
  }

  private boolean isTotal(RawRow row) {
    return number(row, count) >= notation.leastTotal();
  }

  private double number(RawRow row, int column) {
    boolean typed = row.kind(column) == RawRow.CellKind.NUMBER;
    return NumberParser.parse(row.cell(column), typed ? '.' : notation.decimalMark());
  }

  /** Clicks or results: a number, which may be an average, or yes or no, or nothing. */
  private long optional(RawRow row, int column) {
    if (column < 0) {
      return QueryEvent.UNKNOWN;
    }
    double value = number(row, column);
    if (value <= MAX_COUNT) {
      return (long) Math.ceil(value);
    }
    String cell = row.cell(column).toLowerCase(Locale.ROOT);
    return switch (cell) {
      case "true", "t", "yes", "y" -> 1;
      case "false", "f", "no", "n" -> 0;
      case "-1" -> QueryEvent.UNKNOWN;
      default -> NumberParser.isAbsent(cell) ? QueryEvent.UNKNOWN : BAD;
    };
  }

  private @Nullable String user(RawRow row) {
    for (int column : users) {
      String user = row.cell(column);
      if (!NumberParser.isAbsent(user)) {
        return user.length() > MAX_USER ? user.substring(0, MAX_USER) : user;
      }
    }
    return null;
  }

  private @Nullable QueryEvent skip(RawRow row, SkipReason reason, int shown) {
    row.skip(reason, shown < 0 || mayTellWho(row, shown) ? "" : row.cell(shown));
    return null;
  }

  /** In a row whose cells have slipped, or a column chosen wrongly, a user id can be anywhere. */
  private boolean mayTellWho(RawRow row, int column) {
    boolean figure = column != query && column != context;
    return figure
        && (namedAsUser.get(column) || (users.length > 0 && !row.startsWithDigit(column)));
  }
}
