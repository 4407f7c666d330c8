package dev.prefixmill.job.catalog;

import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.ShopExport;
import dev.prefixmill.job.ingest.detect.column.ColumnMapping;
import dev.prefixmill.job.ingest.detect.schema.LogSchema;
import dev.prefixmill.job.ingest.event.EventParser;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.spec.FormatSpec;
import dev.prefixmill.job.ingest.value.NumberParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Reads the rows of a catalogue. */
public final class ItemParser implements RecordParser<Listing> {
  private static final double MAX_WEIGHT = 1e12;
  private static final int MAX_URL_LENGTH = 2000;
  private static final int MAX_LABEL_LENGTH = 100;

  /** Browsers drop control characters from a URL and read a backslash as a slash. */
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\\\]");

  private static final Pattern HTTP_OR_RELATIVE =
      Pattern.compile("(?is)https?://[^/?#\\s].*|[^:/?#]*+(?:[/?#].*)?");

  private static final Pattern PADDED_PRICE = Pattern.compile("^(\\d+\\.\\d\\d)00+$");

  private final ColumnMapping columns;
  private final ShopExport export;
  private final char decimalMark;
  private final boolean commaIsLikely;
  private final RawRow oneValue = new RawRow();

  public ItemParser(LogSchema schema) {
    columns = schema.columns();
    export = new ShopExport(columns.headings());
    decimalMark = schema.formats().decimalMark();
    commaIsLikely = schema.source().spec() instanceof FormatSpec.Csv csv && csv.delimiter() == ';';
  }

  @Override
  public @Nullable Listing parse(RawRow row) {
    if (row.skipReason() != null) {
      return switch (row.skipReason()) {
        case NO_QUERY -> skip(row, SkipReason.NO_TITLE, "");
        case MALFORMED -> skip(row, SkipReason.BAD_RECORD, "");
        default -> null;
      };
    }
    String exported = text(row, Role.QUERY);
    String title = Titles.withoutStatus(exported);
    String parent =
        first(
            row,
            Role.PARENT,
            (column, value) -> value.startsWith("id:") ? value.substring(3) : value);
    List<String> ids = codes(row, Role.ITEM);
    String id = ids.isEmpty() ? "" : ids.get(0);
    ids.addAll(codes(row, Role.CODE));
    Listing.State state = state(row, title.isEmpty() && !parent.isEmpty());
    if (state == Listing.State.HIDDEN || state == Listing.State.VARIANT) {
      return Listing.unlisted(state, id, ids, parent, price(row), isInStock(row));
    }
    String context = text(row, Role.CONTEXT);
    if (title.isEmpty()) {
      return skip(row, SkipReason.NO_TITLE, "");
    }
    if (EventParser.isLong(title) || EventParser.isLong(context)) {
      return skip(row, SkipReason.LONG_TITLE, title);
    }
    if (Encodings.isDamaged(title) || Encodings.isDamaged(context)) {
      return skip(row, SkipReason.INVALID_BYTES, title);
    }
    String url = first(row, Role.URL, export::link).replace("&amp;", "&");
    String image =
        first(row, Role.IMAGE, (column, value) -> export.image(value)).replace("&amp;", "&");
    if (!isLink(url) || !isLink(image)) {
      return skip(row, SkipReason.BAD_URL, isLink(url) ? image : url);
    }
    Double weight = weight(row);
    if (weight != null && !(weight >= 0 && weight <= MAX_WEIGHT)) {
      return skip(row, SkipReason.BAD_WEIGHT, row.cell(columns.indexOf(Role.COUNT)));
    }
    return new Listing(
        state,
        title,
        id,
        url,
        image,
        weight,
        context,
        first(row, Role.BRAND, (column, value) -> label(value)),
        price(row),
        first(
            row,
            Role.CATEGORY,
            (column, value) -> label(export.category(column, Titles.decode(value)))),
        !Boolean.FALSE.equals(isInStock(row)) && title.equals(exported),
        ids,
        parent);
  }

  private Listing.State state(RawRow row, boolean continuesProduct) {
    if (any(row, Role.STATUS, export::hides)
        || columns.indexesOf(Role.STATUS).stream()
            .anyMatch(
                column ->
                    export.hidesIfEmpty(column) && row.isEmpty(column) && !continuesProduct)) {
      return Listing.State.HIDDEN;
    }
    if (continuesProduct || any(row, Role.STATUS, (column, value) -> ShopExport.isVariant(value))) {
      return Listing.State.VARIANT;
    }
    return columns.indexesOf(Role.STATUS).stream().anyMatch(row::isEmpty)
        ? Listing.State.UNSTATED
        : Listing.State.SHOWN;
  }

  /** Null if the row does not say. Of a product with several variants, one in stock is enough. */
  private @Nullable Boolean isInStock(RawRow row) {
    for (int column : columns.indexesOf(Role.AVAILABILITY)) {
      List<String> values = values(row, column);
      if (!values.isEmpty()) {
        return !values.stream().allMatch(ShopExport::isSoldOut)
            || any(row, Role.BACKORDERS, export::sellsWithoutStock)
            || columns.indexesOf(Role.BACKORDERS).stream()
                .anyMatch(rule -> row.isEmpty(rule) && export.sellsWithoutStock(rule, ""));
      }
    }
    return null;
  }

  /** Unlike a count, a weight often has decimals, so "1.250" is not taken for thousands. */
  private @Nullable Double weight(RawRow row) {
    int column = columns.indexOf(Role.COUNT);
    String text = first(row, Role.COUNT, (unused, value) -> value);
    char mark = row.kind(column) == RawRow.CellKind.NUMBER ? '.' : decimalMark;
    if (export.countsSales(column)) {
      double sales = NumberParser.parse(text, mark);
      return sales > 0 ? Math.min(1 + sales, MAX_WEIGHT) : 1;
    }
    if (text.isEmpty()) {
      return null;
    }
    String number = text.startsWith(".") || text.startsWith(",") ? "0" + text : text;
    char likely = commaIsLikely ? ',' : '.';
    double value = NumberParser.parse(number, mark == NumberParser.NO_MARK ? likely : mark);
    return Double.isNaN(value) ? NumberParser.parse(number, NumberParser.NO_MARK) : value;
  }

  private String price(RawRow row) {
    return first(
        row, Role.PRICE, (column, value) -> PADDED_PRICE.matcher(label(value)).replaceFirst("$1"));
  }

  private static String label(String value) {
    String text = Titles.decode(value);
    return text.length() > MAX_LABEL_LENGTH || Encodings.isDamaged(text) ? "" : text;
  }

  /** Such a cell may say "None" or "null" and mean it. */
  private String text(RawRow row, Role role) {
    oneValue.set(
        0,
        StringUtils.substringBefore(row.cell(columns.indexOf(role)), RawRow.SEPARATOR),
        RawRow.CellKind.TEXT);
    return Titles.decode(EventParser.text(oneValue, 0));
  }

  private List<String> codes(RawRow row, Role role) {
    List<String> codes = new ArrayList<>();
    for (int column : columns.indexesOf(role)) {
      for (String value : StringUtils.split(row.cell(column), RawRow.SEPARATOR)) {
        // Shopify puts an apostrophe before a number, so that a spreadsheet keeps its zeros.
        oneValue.set(0, value.startsWith("'") ? value.substring(1) : value, row.kind(column));
        codes.add(EventParser.itemId(oneValue, 0));
      }
    }
    codes.removeIf(Objects::isNull);
    return codes;
  }

  /** The first value of a role's columns that is not empty once it has been read. */
  private String first(RawRow row, Role role, BiFunction<Integer, String, String> read) {
    for (int column : columns.indexesOf(role)) {
      for (String value : values(row, column)) {
        String text = read.apply(column, value);
        if (!text.isEmpty()) {
          return text;
        }
      }
    }
    return "";
  }

  private boolean any(RawRow row, Role role, BiPredicate<Integer, String> test) {
    return !first(row, role, (column, value) -> test.test(column, value) ? value : "").isEmpty();
  }

  private static List<String> values(RawRow row, int column) {
    List<String> values = new ArrayList<>(1);
    for (String value : StringUtils.split(row.cell(column), RawRow.SEPARATOR)) {
      if (!NumberParser.isAbsent(value.strip())) {
        values.add(value.strip());
      }
    }
    return values;
  }

  private static boolean isLink(String url) {
    return url.length() <= MAX_URL_LENGTH
        && !Encodings.isDamaged(url)
        && !UNSAFE.matcher(url).find()
        && HTTP_OR_RELATIVE.matcher(url).matches();
  }

  private static @Nullable Listing skip(RawRow row, SkipReason reason, String shown) {
    row.skip(reason, shown);
    return null;
  }
}
