package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.value.NumberParser;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/** What the cells of one shop's export mean, by the words in {@link Vocabulary}. */
public final class ShopExport {
  private static final Set<String> PLATFORM_SIGNS = Vocabulary.headings("shop platform");
  private static final Set<String> MAGENTO_SIGNS = Vocabulary.headings("magento");
  private static final Set<String> HIDDEN = Vocabulary.headings("hidden");
  private static final Set<String> HIDING_FLAGS = Vocabulary.headings("hiding flag");
  private static final Set<String> YES = Vocabulary.headings("yes");
  private static final Set<String> NO = Vocabulary.headings("no");
  private static final Set<String> SOLD_OUT = Vocabulary.headings("out of stock");
  private static final Set<String> SALES = Vocabulary.headings("sales");
  private static final Set<String> CATEGORY_LISTS = Vocabulary.headings("category list");
  private static final Set<String> NO_CATEGORY = Vocabulary.headings("no category");
  private static final Map<String, String> SLUGS = templates("link template");

  /** -1, 0 or 2, as a spreadsheet may have written it. */
  private static final Pattern NOT_ONE =
      Pattern.compile("(?i)(?:[-−–(]1|[02])(?:[.,]0*)?(?:e[+-]?0+)?\\)?|1(?:[.,]0*)?-");

  private static final Pattern MAGENTO_FILE = Pattern.compile("/[^/]/[^/]/[^/]+");
  private static final Pattern NEXT_IMAGE =
      Pattern.compile(
          "(?i)\\s*[,;|]\\s*(?=https?://|/)|[,;]\\s|\\s*\\||\\s+!\\s|\\s+(?=https?://)");
  private static final Pattern NEXT_CATEGORY = Pattern.compile("(?<!\\\\),|\\|");
  private static final Pattern SUBCATEGORY = Pattern.compile("\\s*[>›»]+\\s*|\\s///?\\s");

  private final List<String> names;
  private final boolean isMagento;

  public ShopExport(List<String> headings) {
    names = headings.stream().map(ColumnNames::normalize).toList();
    isMagento = names.stream().anyMatch(MAGENTO_SIGNS::contains);
  }

  public static boolean isOfPlatform(List<String> headings) {
    return headings.stream()
        .map(ColumnNames::normalize)
        .anyMatch(name -> PLATFORM_SIGNS.contains(name) || MAGENTO_SIGNS.contains(name));
  }

  public static boolean isSlug(String heading) {
    return SLUGS.containsKey(ColumnNames.normalize(heading));
  }

  /** Shopify leaves this empty for a product that is not in the online store. */
  public static boolean isPublicationTime(String heading) {
    return ColumnNames.normalize(heading).equals("publishedat");
  }

  public boolean hidesIfEmpty(int column) {
    return names.get(column).equals("publishedat");
  }

  /** Whether a value of a {@link Role#STATUS} column keeps its item from the public. */
  public boolean hides(int column, String value) {
    String word = ColumnNames.normalize(value);
    if (HIDING_FLAGS.contains(names.get(column))) {
      return YES.contains(word);
    }
    if (isMagento && names.get(column).equals("visibility") && word.matches("\\d")) {
      return word.equals("1");
    }
    // Beside 1 for "published", the platforms use 0, -1 and 2 for ways of not being so.
    return HIDDEN.contains(word) || NO.contains(word) || NOT_ONE.matcher(value).matches();
  }

  /** Whether such a value says that its row is one size or colour of another row's product. */
  public static boolean isVariant(String value) {
    return value.startsWith("variation") || value.equals("product_variation");
  }

  /** Takes a value of a {@link Role#AVAILABILITY} column: a word, a flag or a quantity. */
  public static boolean isSoldOut(String value) {
    String word =
        ColumnNames.normalize(
            value.substring(value.startsWith("http") ? value.lastIndexOf('/') : 0));
    return SOLD_OUT.contains(word)
        || NO.contains(word)
        || value.matches("-\\d.*")
        || NumberParser.parse(value, NumberParser.NO_MARK) == 0;
  }

  /**
   * Whether a value of a {@link Role#BACKORDERS} column, even an empty one, makes stock no matter.
   */
  public boolean sellsWithoutStock(int column, String value) {
    return names.get(column).endsWith("tracker")
        ? value.isEmpty()
        : YES.contains(ColumnNames.normalize(value));
  }

  public boolean countsSales(int column) {
    return column >= 0 && SALES.contains(names.get(column));
  }

  public String link(int column, String value) {
    String template = names.get(column).equals("id") ? "/?p=*" : SLUGS.get(names.get(column));
    return template == null || value.contains("/") ? value : template.replace("*", value);
  }

  /** The first of the pictures in a cell. */
  public String image(String value) {
    String first = NEXT_IMAGE.split(value, 2)[0];
    return first.equals("no_selection")
        ? ""
        : isMagento && MAGENTO_FILE.matcher(first).matches()
            ? "/media/catalog/product" + first
            : first;
  }

  /** The last name of the first of the longest paths in a cell, or "" if it names no category. */
  public String category(int column, String value) {
    String best = "";
    int deepest = 0;
    for (String path :
        CATEGORY_LISTS.contains(names.get(column))
            ? NEXT_CATEGORY.split(value, -1)
            : new String[] {value}) {
      String[] levels = isMagento ? path.split("(?<!\\\\)/", -1) : SUBCATEGORY.split(path, -1);
      String last = levels[levels.length - 1].replaceAll("\\\\([,/])", "$1").strip();
      String word = ColumnNames.normalize(last);
      if (levels.length > deepest
          && !word.matches("\\d*")
          && !NO_CATEGORY.contains(word)
          && !NumberParser.isAbsent(last)
          && !Placeholders.isPlaceholder(last)) {
        best = last;
        deepest = levels.length;
      }
    }
    return best;
  }

  private static Map<String, String> templates(String section) {
    Map<String, String> templates = new HashMap<>();
    for (String entry : Vocabulary.names(section)) {
      String[] parts = entry.split(" = ", 2);
      templates.put(ColumnNames.normalize(parts[0]), parts[1]);
    }
    return templates;
  }
}
