package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.row.Encodings;
import dev.prefixmill.job.ingest.row.Row;
import dev.prefixmill.job.ingest.row.Skip;
import dev.prefixmill.job.ingest.value.Numbers;
import dev.prefixmill.job.ingest.value.Times;
import dev.prefixmill.text.SurfaceForm;
import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns a row of any format into a search, or marks it with why it is none. Not thread-safe. */
final class RowReader {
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
  private final Notation notation;
  private final Times times;
  private final long latest;
  private final boolean mayHaveTotals;
  private final boolean matomo;

  RowReader(Layout layout, Reading reading) {
    Columns columns = layout.columns();
    for (int i = 0; i < columns.headings().size(); i++) {
      namedAsUser.set(i, columns.isUsed(i) && Headings.means(columns.headings().get(i), Role.USER));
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
    times = new Times(notation.timeFormat(), notation.order(), reading.options().timeZone());
    latest = reading.now() + DAY;
    mayHaveTotals = layout.source().isTable() && count >= 0;
    matomo = Placeholders.isMatomo(columns);
  }

  @Nullable QueryEvent read(Row row) {
    if (row.skipped() != null) {
      return null;
    }
    String text = text(row, query);
    if (text.isEmpty()) {
      return skip(row, mayHaveTotals && isTotal(row) ? Skip.PLACEHOLDER : Skip.NO_QUERY, -1);
    }
    if (isPlaceholder(text, row)) {
      return skip(row, Skip.PLACEHOLDER, query);
    }
    long time = day < 0 ? QueryEvent.NO_TIME : times.parse(Columns.time(row, day, clock));
    if (day >= 0 && !Times.isTime(time)) {
      return skip(row, Skip.BAD_TIME, day);
    }
    double searches = count < 0 ? 1 : number(row, count);
    if (!(searches <= MAX_COUNT) || searches != Math.rint(searches)) {
      return skip(row, Skip.BAD_COUNT, count);
    }
    long clicked = optional(row, clicks);
    long found = optional(row, results);
    if (clicked == BAD || found == BAD) {
      return clicked == BAD
          ? skip(row, Skip.BAD_CLICKS, clicks)
          : skip(row, Skip.BAD_RESULTS, results);
    }
    String where = text(row, context);
    if (isLong(text) || isLong(where)) {
      return skip(row, Skip.LONG_TEXT, isLong(text) ? query : context);
    }
    if (Encodings.isDamaged(text) || Encodings.isDamaged(where)) {
      return skip(row, Skip.INVALID_BYTES, Encodings.isDamaged(text) ? query : context);
    }
    if (time > latest || searches == 0) {
      return time > latest ? skip(row, Skip.FUTURE, day) : skip(row, Skip.ZERO_COUNT, query);
    }
    // "NA" is Namibia or North America.
    boolean nowhere = where.isEmpty() || where.equals("-") || Placeholders.isPlaceholder(where);
    return new QueryEvent(
        text, time, user(row), (long) searches, clicked, found, nowhere ? null : where);
  }

  private static String text(Row row, int column) {
    String raw = row.kind(column) == Row.Kind.LENGTH ? "" : row.cell(column);
    if (raw.isEmpty()) {
      return raw;
    }
    return SurfaceForm.clean(raw.indexOf(0x1B) < 0 ? raw : COLOUR_CODE.matcher(raw).replaceAll(""));
  }

  private static boolean isLong(String text) {
    return text.length() > SurfaceForm.MAX_CHARACTERS
        && text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS;
  }

  private boolean isPlaceholder(String text, Row row) {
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

  private boolean isTotal(Row row) {
    return number(row, count) >= notation.leastTotal();
  }

  private double number(Row row, int column) {
    boolean typed = row.kind(column) == Row.Kind.NUMBER;
    return Numbers.parse(row.cell(column), typed ? '.' : notation.decimalMark());
  }

  /** Clicks or results: a number, which may be an average, or yes or no, or nothing. */
  private long optional(Row row, int column) {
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
      default -> Numbers.isAbsent(cell) ? QueryEvent.UNKNOWN : BAD;
    };
  }

  private @Nullable String user(Row row) {
    for (int column : users) {
      String user = row.cell(column);
      if (!Numbers.isAbsent(user)) {
        return user.length() > MAX_USER ? user.substring(0, MAX_USER) : user;
      }
    }
    return null;
  }

  private @Nullable QueryEvent skip(Row row, Skip reason, int shown) {
    row.skip(reason, shown < 0 || mayTellWho(row, shown) ? "" : row.cell(shown));
    return null;
  }

  /** In a row whose cells have slipped, or a column chosen wrongly, a user id can be anywhere. */
  private boolean mayTellWho(Row row, int column) {
    boolean figure = column != query && column != context;
    return figure
        && (namedAsUser.get(column) || (users.length > 0 && !row.startsWithDigit(column)));
  }
}
