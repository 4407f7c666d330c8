package dev.prefixmill.job.ingest.event;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.Placeholders;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.ShopExport;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.column.TimeColumns;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.detect.schema.Subtotals;
import dev.prefixmill.job.ingest.detect.schema.ValueFormats;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.access.SearchRequestFilter;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.WordTokenizer;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Turns a row of any format into a query event, or marks it with the reason for skipping it. It is
 * not thread-safe.
 */
public final class EventParser implements RecordParser<QueryEvent> {
  private static final double MAX_COUNT = 1e12;
  private static final long DAY = 86_400_000;

  private static final long UNREADABLE = -2;
  private static final Pattern COLOUR_CODE = Pattern.compile("\\x1B\\[[0-9;]{0,20}m");

  private final BitSet namedAsUser = new BitSet();

  // The index of each role's column, or -1. They are fields because every row needs them.
  private final int query;
  private final int date;

  private final int count;
  private final int clicks;
  private final int results;
  private final int context;
  private final int item;
  private final int category;
  private final ShopExport categories;

  private final ValueFormats formats;
  private final TimeColumns timeColumns;
  private final UserResolver users;
  private final TimeParser times;
  private final long latest;
  private final boolean mayHaveTotals;
  private final boolean matomo;
  private final boolean accessLog;

  public EventParser(LogSchema schema, ReadContext run) {
    ColumnMapping columns = schema.columns();
    query = columns.indexOf(Role.QUERY);
    date = columns.indexOf(Role.TIME);
    timeColumns = columns.time();
    users = new UserResolver(columns, run);
    count = columns.indexOf(Role.COUNT);
    clicks = columns.indexOf(Role.CLICKS);
    results = columns.indexOf(Role.RESULTS);
    context = columns.indexOf(Role.CONTEXT);
    item = columns.indexOf(Role.ITEM);
    category = columns.indexOf(Role.CATEGORY);
    categories = new ShopExport(columns.headings());
    formats = schema.formats();
    mayHaveTotals = schema.source().isTable() && count >= 0;
    times = TimeParser.create(formats.timeFormat(), formats.order(), run.options().timeZone());
    latest = run.now() + DAY;
    matomo = count >= 0 && Placeholders.isMatomoReport(columns.headings(), query);
    accessLog = schema.source().spec() instanceof FormatSpec.AccessLog;
    for (int i = 0; i < columns.headings().size(); i++) {
      namedAsUser.set(
          i, columns.isUsed(i) && ColumnNames.suggests(columns.headings().get(i), Role.USER));
    }
  }

  @Override
  public @Nullable QueryEvent parse(RawRow row) {
    if (row.skipReason() != null) {
      return null;
    }
    String text = text(row, query);
    if (text.isEmpty()) {
      return skip(
          row,
          mayHaveTotals && (isTotal(row) || Placeholders.isSureTotal(row.cell(0)))
              ? SkipReason.PLACEHOLDER
              : SkipReason.NO_QUERY,
          -1);
    }
    if (isPlaceholder(text, row)) {
      return skip(row, SkipReason.PLACEHOLDER, query);
    }
    for (Subtotals subtotals : formats.subtotals()) {
      if (subtotals.repeats(row)) {
        return skip(row, SkipReason.PLACEHOLDER, query);
      }
    }
    long time = date < 0 ? QueryEvent.NO_TIME : times.parse(timeColumns.text(row));
    if (date >= 0 && !TimeParser.isTime(time)) {
      return skip(row, SkipReason.BAD_TIME, date);
    }
    double searches = count < 0 ? 1 : number(row, count);
    if (!(searches <= MAX_COUNT) || searches != Math.rint(searches)) {
      return skip(row, SkipReason.BAD_COUNT, count);
    }
    long clicked = optionalCount(row, clicks);
    long found = optionalCount(row, results);
    if (clicked == UNREADABLE || found == UNREADABLE) {
      return clicked == UNREADABLE
          ? skip(row, SkipReason.BAD_CLICKS, clicks)
          : skip(row, SkipReason.BAD_RESULTS, results);
    }
    // A row that records a click is kept for it, on whichever page it was.
    if (formats.paging().isLaterPage(row) && clicked <= 0 && row.isEmpty(item)) {
      return skip(row, SkipReason.LATER_PAGE, -1);
    }
    String contextName = text(row, context);
    if (isLong(text) || isLong(contextName)) {
      return skip(row, SkipReason.LONG_TEXT, isLong(text) ? query : context);
    }
    if (Encodings.isDamaged(text) || Encodings.isDamaged(contextName)) {
      return skip(row, SkipReason.INVALID_BYTES, Encodings.isDamaged(text) ? query : context);
    }
    if (time > latest || searches == 0) {
      return time > latest
          ? skip(row, SkipReason.FUTURE, date)
          : skip(row, SkipReason.ZERO_COUNT, query);
    }
    if (accessLog && SearchRequestFilter.isPick(row)) {
      Pick pick =
          Pick.of(
              text(row, SearchRequestFilter.PICK_TYPED),
              text,
              row.cell(SearchRequestFilter.PICK_POSITION));
      return pick == null
          ? skip(row, SkipReason.NOT_A_SEARCH, -1)
          : new QueryEvent(
              text,
              time,
              users.user(row),
              0,
              QueryEvent.UNKNOWN,
              QueryEvent.UNKNOWN,
              null,
              null,
              null,
              pick);
    }
    // "NA" does not mean absent here, because it can be Namibia or North America.
    boolean noContext =
        contextName.isEmpty() || contextName.equals("-") || Placeholders.isPlaceholder(contextName);
    return new QueryEvent(
        text,
        time,
        users.user(row),
        (long) searches,
        clicked,
        found,
        noContext ? null : contextName,
        item < 0 ? null : itemId(row, item),
        category < 0 ? null : category(row),
        null);
  }

  private @Nullable String category(RawRow row) {
    String name = categories.category(category, text(row, category));
    return name.isEmpty() || isLong(name) || Encodings.isDamaged(name) ? null : name;
  }

  /** The id in a cell, or null if it holds none. Logs and catalogues must read an id alike. */
  public static @Nullable String itemId(RawRow row, int column) {
    String id = text(row, column);
    // A column of whole numbers with gaps becomes one of doubles in pandas and in spreadsheets.
    if (id.endsWith(".0") && id.chars().filter(c -> !WordTokenizer.isDigit(c)).count() == 1) {
      id = id.substring(0, id.length() - 2);
    } else if (row.kind(column) == RawRow.CellKind.NUMBER && id.matches("\\d\\.\\d+E\\d\\d?")) {
      id = new BigDecimal(id).stripTrailingZeros().toPlainString();
    }
    return id.isEmpty() || id.equals("-") || isLong(id) || Placeholders.isPlaceholder(id)
        ? null
        : id;
  }

  /** A cell's text, cleaned to be shown. */
  public static String text(RawRow row, int column) {
    String raw = row.kind(column) == RawRow.CellKind.LENGTH ? "" : row.cell(column);
    if (raw.isEmpty()) {
      return raw;
    }
    return SurfaceForm.clean(raw.indexOf(0x1B) < 0 ? raw : COLOUR_CODE.matcher(raw).replaceAll(""));
  }

  public static boolean isLong(String text) {
    return text.length() > SurfaceForm.MAX_CHARACTERS
        && text.codePointCount(0, text.length()) > SurfaceForm.MAX_CHARACTERS;
  }

  private boolean isPlaceholder(String text, RawRow row) {
    if (Placeholders.isPlaceholder(text) || (matomo && Placeholders.isMatomoLabel(text))) {
      return true;
    }
    // A row with a time and no count is a single search, even if its text is "total".
    if (date >= 0 && row.startsWithDigit(date) && !mayHaveTotals) {
      return false;
    }
    if (mayHaveTotals && isLabelledTotal(text, row)) {
      return true;
    }
    return (date >= 0 || mayHaveTotals)
        && Placeholders.mayBeTotal(text)
        && (date >= 0 ? row.isEmpty(date) : row.isEmpty(count) || isTotal(row));
  }

  /** An ads report puts the label in its first column, and dashes where a total has no value. */
  private boolean isLabelledTotal(String text, RawRow row) {
    if (Placeholders.isSureTotal(text)
        || text.equals("--")
        || (date >= 0 && !row.startsWithDigit(date) && Placeholders.mayBeTotal(row.cell(date)))) {
      return true;
    }
    return (query > 0
            && !row.startsWithDigit(0)
            && row.cell(0).indexOf(':') > 0
            && Placeholders.isSureTotal(row.cell(0)))
        || (Placeholders.isNamedTotal(text) && (row.cells().contains("--") || isTotal(row)));
  }

  private boolean isTotal(RawRow row) {
    return number(row, count) >= formats.minTotalCount();
  }

  private double number(RawRow row, int column) {
    boolean typed = row.kind(column) == RawRow.CellKind.NUMBER;
    return NumberParser.parse(row.cell(column), typed ? '.' : formats.decimalMark());
  }

  /**
   * Parses clicks or results, which may be a number (an average is rounded up), yes or no, or
   * absent.
   */
  private long optionalCount(RawRow row, int column) {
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
      default -> NumberParser.isAbsent(cell) ? QueryEvent.UNKNOWN : UNREADABLE;
    };
  }

  @Override
  public boolean isFeedback(QueryEvent event) {
    return event.count() == 0;
  }

  @Override
  public AddressTally addresses() {
    return users.tally();
  }

  private @Nullable QueryEvent skip(RawRow row, SkipReason reason, int shown) {
    row.skip(reason, shown < 0 || mayIdentifyUser(row, shown) ? "" : row.cell(shown));
    return null;
  }

  /**
   * Whether a cell must be kept out of the summary. If a row's cells have shifted or a column was
   * chosen wrongly, a user id can turn up in a time or number column.
   */
  private boolean mayIdentifyUser(RawRow row, int column) {
    boolean numeric = column != query && column != context;
    return numeric
        && (namedAsUser.get(column) || (users.hasColumn() && !row.startsWithDigit(column)));
  }
}
