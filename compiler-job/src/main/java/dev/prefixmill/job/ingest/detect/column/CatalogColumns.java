package dev.prefixmill.job.ingest.detect.column;

import dev.prefixmill.job.ingest.detect.ColumnNames;
import dev.prefixmill.job.ingest.detect.ColumnNames.RoleHint;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.job.ingest.detect.Role;
import dev.prefixmill.job.ingest.detect.ShopExport;
import dev.prefixmill.job.ingest.detect.Vocabulary;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.ingest.source.UnreadableLogException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Chooses the columns of a catalogue. A role gets every column that is named for it, best first,
 * because an export has many and fills only some.
 */
public final class CatalogColumns {
  private static final Set<Role> SINGLE =
      EnumSet.of(Role.QUERY, Role.ITEM, Role.COUNT, Role.CONTEXT);
  private static final Set<String> DIMENSIONS = Vocabulary.headings("shipping");
  private static final Set<String> PRODUCT_TYPES = Vocabulary.headings("product type");
  private static final Set<String> VISIBILITIES = Vocabulary.headings("visibility");

  private final List<String> headings;
  private final SampledRows sample;
  private final ReadOptions options;
  private final Map<Role, List<Integer>> roles = new EnumMap<>(Role.class);

  /** A view of the roles as they are chosen. */
  private final ColumnMapping mapping;

  /** What the fields of an item are nested in, such as "product.". */
  private final String parent;

  private CatalogColumns(List<String> headings, SampledRows sample, ReadOptions options) {
    this.headings = headings;
    this.sample = sample;
    this.options = options;
    mapping = new ColumnMapping(headings, roles, Set.copyOf(options.columns().keySet()));
    parent = parentOfTitle();
  }

  public static ColumnMapping map(
      List<String> headings, SampledRows sample, ReadOptions options, List<String> warnings) {
    CatalogColumns columns = new CatalogColumns(headings, sample, options);
    options.columns().forEach(columns::takeRequested);
    columns.detect();
    columns.addStatusByValues();
    columns.addPlatformColumns();
    columns.checkWeight(warnings);
    return columns.mapping;
  }

  private void takeRequested(Role role, String name) {
    List<Integer> found = ColumnNames.find(headings, name);
    int position = ColumnNames.position(name);
    if (!found.isEmpty() || (position >= 0 && position < headings.size())) {
      add(role, found.isEmpty() ? position : found.get(0));
    } else if (!name.equalsIgnoreCase(ReadOptions.NO_COLUMN)) {
      throw missing(
          "'" + SafeText.name(name) + "'",
          "correct --catalog-column " + role.inCatalog() + "=NAME");
    }
  }

  private void detect() {
    List<Integer> named =
        IntStream.range(0, headings.size())
            .filter(column -> mapping.isFree(column) && hint(column) != null)
            .boxed()
            .sorted(
                Comparator.comparingInt(this::rank)
                    .thenComparing(column -> headings.get(column).startsWith("_")))
            .toList();
    for (int column : named) {
      RoleHint hint = hint(column);
      if (hint != null && suits(hint.role(), column)) {
        boolean isTaken =
            isRequested(hint.role())
                || (SINGLE.contains(hint.role()) && roles.containsKey(hint.role()));
        if (!isTaken) {
          add(hint.role(), column);
        } else if (hint.role() == Role.ITEM && !isRequested(Role.CODE)) {
          add(Role.CODE, column);
        } else if (hint.role() == Role.QUERY
            && rank(roles.getOrDefault(Role.QUERY, named).get(0)) == ColumnNames.OWN_TITLE
            && !isRequested(Role.QUERY)) {
          roles.remove(Role.QUERY);
          break;
        }
      }
    }
    if (!roles.containsKey(Role.QUERY)) {
      throw missing(
          "called 'title'",
          "name the titles' column with --catalog-column title=NAME, or by position, as in title=2");
    }
  }

  /** A shop's "type" may be "simple" or "variable", and an empty column of sales ranks nothing. */
  private boolean suits(Role role, int column) {
    return switch (role) {
      case CATEGORY -> !hasOnly(column, PRODUCT_TYPES);
      case COUNT -> sample.rows().isEmpty() || !sample.values(column).isEmpty();
      default -> true;
    };
  }

  /**
   * WooCommerce translates its headings but not its values. So its drafts are found in any
   * language: their flag is two columns before the visibility, and the type tells the variants.
   */
  private void addStatusByValues() {
    for (int column = 0; column < headings.size() && !isRequested(Role.STATUS); column++) {
      boolean isVisibility = hasOnly(column, VISIBILITIES) && !isTitle(column);
      if (mapping.isFree(column) && (isVisibility || hasOnly(column, PRODUCT_TYPES))) {
        add(Role.STATUS, column);
      }
      int flag = column - 2;
      if (isVisibility
          && flag > 0
          && isTitle(flag - 1)
          && mapping.isFree(flag)
          && hasOnly(flag, Set.of("0", "1", "2"))) {
        add(Role.STATUS, flag);
      }
      boolean lacksLinks = !roles.containsKey(Role.URL) && !isRequested(Role.URL);
      if (isVisibility && isTitle(flag - 1) && lacksLinks && headings.get(0).equals("ID")) {
        add(Role.URL, 0); // The export has no links, but WordPress finds a page by its id.
      }
    }
  }

  /**
   * A platform's export has the last part of a link, where the platform adds the rest, and may have
   * a time in the place of a status.
   */
  private void addPlatformColumns() {
    for (int column = 0; column < headings.size() && ShopExport.isOfPlatform(headings); column++) {
      if (ShopExport.isSlug(headings.get(column)) && !isRequested(Role.URL)) {
        add(Role.URL, column);
      }
      if (ShopExport.isPublicationTime(headings.get(column)) && !isRequested(Role.STATUS)) {
        add(Role.STATUS, column);
      }
    }
  }

  private void checkWeight(List<String> warnings) {
    int weight = mapping.indexOf(Role.COUNT);
    if (weight < 0
        || isRequested(Role.COUNT)
        || !ColumnNames.normalize(headings.get(weight)).endsWith("weight")) {
      return;
    }
    boolean isPriced = roles.containsKey(Role.PRICE);
    String heading = SafeText.quote(headings.get(weight));
    if (ShopExport.isOfPlatform(headings)
        || headings.stream().anyMatch(other -> DIMENSIONS.contains(ColumnNames.normalize(other)))
        || (isPriced && sample.values(weight).stream().anyMatch(value -> !value.matches("\\d+")))) {
      roles.remove(Role.COUNT);
    } else if (isPriced) {
      warnings.add(
          "is ranked by "
              + heading
              + "; if that is what the items weigh, give --catalog-column weight=none");
    }
  }

  private boolean hasOnly(int column, Set<String> values) {
    List<String> found = sample.values(column);
    return !found.isEmpty()
        && found.stream()
            .allMatch(value -> values.contains(ColumnNames.normalize(value.split(",", -1)[0])));
  }

  private String parentOfTitle() {
    return headings.stream().anyMatch(this::namesTitle)
        ? ""
        : headings.stream()
            .filter(
                heading -> !heading.contains("[]") && ColumnNames.hint(heading, options) == null)
            .filter(heading -> namesTitle(NestedFields.lastPart(heading)))
            .map(NestedFields::parent)
            .min(Comparator.comparingInt(String::length))
            .orElse("");
  }

  private boolean namesTitle(String heading) {
    RoleHint hint = ColumnNames.hint(heading, options);
    return hint != null && hint.role() == Role.QUERY;
  }

  private @Nullable RoleHint hint(int column) {
    String heading = headings.get(column);
    return ColumnNames.hint(
        heading.startsWith(parent) ? heading.substring(parent.length()) : heading, options);
  }

  private int rank(int column) {
    RoleHint hint = hint(column);
    return hint == null ? 0 : hint.rank();
  }

  private boolean isRequested(Role role) {
    return options.columns().containsKey(role);
  }

  private boolean isTitle(int column) {
    return mapping.indexesOf(Role.QUERY).contains(column);
  }

  private void add(Role role, int column) {
    roles.computeIfAbsent(role, unused -> new ArrayList<>()).add(column);
  }

  private UnreadableLogException missing(String column, String remedy) {
    String among = SafeText.quoteAll(headings);
    return new UnreadableLogException(
        "has no column " + column + (among.isEmpty() ? "" : " among " + among) + "; " + remedy);
  }
}
