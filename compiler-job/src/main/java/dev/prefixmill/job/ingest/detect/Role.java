package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.error.Failure;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/** What a column of a log holds. Only the query is required. */
public enum Role {
  QUERY,
  TIME,
  USER,
  COUNT,
  CLICKS,
  RESULTS,
  CONTEXT,
  /** The id of the item that was clicked. */
  ITEM,
  /** The category that was searched in or clicked. */
  CATEGORY,
  /** The number of the page of results, or of its first result. */
  PAGE,
  // Only a log of User Behavior Insights has these two, which tie a click to its search.
  QUERY_ID,
  ACTION,

  // Only a catalogue has the rest. Its title is its QUERY, its id its ITEM and its weight its
  // COUNT.
  URL,
  IMAGE,
  /** A part number or a barcode besides the id. There may be several. */
  CODE,
  BRAND,
  PRICE,
  AVAILABILITY,
  /** Whether the item is published. There may be several, and any of them can hide it. */
  STATUS,
  /** What ties the row of a variant to that of its product. */
  PARENT,
  /** Whether the item is sold even with no stock. */
  BACKORDERS;

  private static final List<Role> OF_CATALOG =
      List.of(
          QUERY,
          ITEM,
          CODE,
          URL,
          IMAGE,
          COUNT,
          CONTEXT,
          CATEGORY,
          BRAND,
          PRICE,
          AVAILABILITY,
          STATUS);

  /** The role that {@code --column} calls by this name. */
  public static Role named(String name) {
    return named(name, List.copyOf(EnumSet.range(QUERY, CATEGORY)), Role::toString);
  }

  /** The same for {@code --catalog-column}. */
  public static Role namedInCatalog(String name) {
    return named(name, OF_CATALOG, Role::inCatalog);
  }

  private static Role named(String name, List<Role> roles, Function<Role, String> nameOf) {
    List<String> names = roles.stream().map(nameOf).toList();
    int at = names.indexOf(name.strip().toLowerCase(Locale.ROOT));
    if (at < 0) {
      throw Failure.usage(
          "there is no column role '%s'; use %s or %s"
              .formatted(
                  name,
                  String.join(", ", names.subList(0, names.size() - 1)),
                  names.get(names.size() - 1)));
    }
    return roles.get(at);
  }

  /** What a catalogue calls this role. */
  public String inCatalog() {
    return switch (this) {
      case QUERY -> "title";
      case ITEM -> "id";
      case COUNT -> "weight";
      default -> toString();
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
