package dev.prefixmill.job.catalog;

import dev.prefixmill.job.ingest.detect.ColumnMapping;
import dev.prefixmill.job.ingest.detect.LogSchema;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.event.EventParser;
import dev.prefixmill.job.ingest.event.RecordParser;
import dev.prefixmill.job.ingest.format.Encodings;
import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.value.NumberParser;
import dev.prefixmill.job.privacy.CatalogCodes;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Turns a row of a catalogue into a row of {@link #SCHEMA}. */
public final class ItemParser implements RecordParser<Row> {
  /**
   * The weight is null if the catalogue gives none, and any other absent field is empty. The codes
   * are {@link CatalogCodes#hashesIn}.
   */
  static final StructType SCHEMA =
      StructType.fromDDL(
          "text string, id string, url string, image string, weight double, context_name string, codes array<bigint>");

  private static final double MAX_WEIGHT = 1e12;
  private static final int MAX_URL_LENGTH = 2000;

  /** Browsers drop control characters from a URL and read a backslash as a slash. */
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\\\]");

  private static final Pattern HTTP_OR_RELATIVE =
      Pattern.compile("(?is)https?://[^/?#\\s].*|[^:/?#]*+(?:[/?#].*)?");

  private final ColumnMapping columns;
  private final char decimalMark;

  public ItemParser(LogSchema schema) {
    columns = schema.columns();
    decimalMark = schema.formats().decimalMark();
  }

  @Override
  public @Nullable Row parse(RawRow row) {
    if (row.skipReason() != null) {
      return null;
    }
    String title = Titles.clean(EventParser.text(row, columns.indexOf(Role.QUERY)));
    String context = EventParser.text(row, columns.indexOf(Role.CONTEXT));
    if (title.isEmpty()) {
      return skip(row, SkipReason.NO_TITLE, "");
    }
    if (EventParser.isLong(title) || EventParser.isLong(context)) {
      return skip(row, SkipReason.LONG_TITLE, title);
    }
    if (Encodings.isDamaged(title) || Encodings.isDamaged(context)) {
      return skip(row, SkipReason.INVALID_BYTES, title);
    }
    String url = optional(row, Role.URL);
    String image = optional(row, Role.IMAGE);
    if (!isLink(url) || !isLink(image)) {
      return skip(row, SkipReason.BAD_URL, isLink(url) ? image : url);
    }
    String weight = optional(row, Role.COUNT);
    boolean typed = row.kind(columns.indexOf(Role.COUNT)) == RawRow.CellKind.NUMBER;
    double value = weight.isEmpty() ? 0 : NumberParser.parse(weight, typed ? '.' : decimalMark);
    if (!(value >= 0 && value <= MAX_WEIGHT)) {
      return skip(row, SkipReason.BAD_WEIGHT, weight);
    }
    String id = Objects.requireNonNullElse(EventParser.itemId(row, columns.indexOf(Role.ITEM)), "");
    Stream<String> otherIds =
        columns.indexesOf(Role.CODE).stream()
            .map(column -> EventParser.itemId(row, column))
            .filter(Objects::nonNull);
    long[] codes = CatalogCodes.hashesIn(title, Stream.concat(Stream.of(id), otherIds)).toArray();
    return RowFactory.create(
        title, id, url, image, weight.isEmpty() ? null : value, context, codes);
  }

  private String optional(RawRow row, Role role) {
    int column = columns.indexOf(role);
    String cell = row.kind(column) == RawRow.CellKind.LENGTH ? "" : row.cell(column);
    return NumberParser.isAbsent(cell.toLowerCase(Locale.ROOT)) ? "" : cell;
  }

  private static boolean isLink(String url) {
    return url.length() <= MAX_URL_LENGTH
        && !Encodings.isDamaged(url)
        && !UNSAFE.matcher(url).find()
        && HTTP_OR_RELATIVE.matcher(url).matches();
  }

  private static @Nullable Row skip(RawRow row, SkipReason reason, String shown) {
    row.skip(reason, shown);
    return null;
  }
}
