package dev.prefixmill.job.ingest.format.access;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The pages of a site on which a parameter such as q is a search. Most pages answer whatever
 * parameter they are given, and on some it means something else.
 *
 * @param sections those that count, besides any page whose path says that it searches
 * @param given whether the sections are instead paths that the owner named, and no other counts
 */
public record SearchPages(Set<String> sections, boolean given) implements Serializable {
  /** Every page, for as long as the search page is not known. */
  public static final SearchPages ALL = new SearchPages(Set.of("/"), true);

  /** The section of every page whose path says that it searches. */
  private static final String NAMED = "search";

  private static final Pattern SEARCH_WORD =
      Pattern.compile(
          "(?<!re)search|(?<![a-z])(?:find|results?|suche|recherche|busca|buscar|busqueda|pesquisa|cerca|ricerca|zoeken|szukaj|poisk)(?![a-z])");

  /** The first part of a path, after a language such as /de or /en-gb. */
  private static final Pattern SECTION =
      Pattern.compile("(?:^[a-z]+://[^/]*)?(?:/[a-z]{2}(?:[-_][a-z]{2})?(?=/))?(/[^/;]*)");

  /** A search page has many different queries, and a planted phrase or a setting has few. */
  private static final int LEAST_QUERIES = 5;

  private static final int LEAST_SHARE_OF_BUSIEST = 5;

  /** Chooses by how many different queries each section had in a sample. */
  public static SearchPages choose(Map<String, Long> queries) {
    if (queries.isEmpty()) {
      return ALL;
    }
    long most = Collections.max(queries.values());
    long least =
        Math.max(
            most / LEAST_SHARE_OF_BUSIEST,
            queries.containsKey(NAMED) ? LEAST_QUERIES : Math.min(most, LEAST_QUERIES));
    return new SearchPages(
        queries.entrySet().stream()
            .filter(section -> section.getValue() >= least)
            .map(Map.Entry::getKey)
            .collect(Collectors.toUnmodifiableSet()),
        false);
  }

  /** The paths in values of {@code --param} such as /find?q, or null if none has a path. */
  public static @Nullable SearchPages namedIn(List<String> params) {
    Set<String> paths =
        params.stream()
            .filter(param -> param.contains("?"))
            .map(param -> param.substring(0, param.indexOf('?')).toLowerCase(Locale.ROOT))
            .collect(Collectors.toUnmodifiableSet());
    return paths.isEmpty() ? null : new SearchPages(paths, true);
  }

  /** Takes a path in lower case. Pages such as /shop/hats and /de/shop/shoes have one section. */
  static String sectionOf(String path) {
    if (isNamedAsSearch(path)) {
      return NAMED;
    }
    Matcher section = SECTION.matcher(path);
    return section.find() ? section.group(1) : "/";
  }

  static boolean isNamedAsSearch(String path) {
    return path.startsWith("/search") || SEARCH_WORD.matcher(path).find();
  }

  boolean includes(String path) {
    if (given) {
      return sections.stream().anyMatch(start -> start.equals("/") || path.startsWith(start));
    }
    String section = sectionOf(path);
    return section.equals(NAMED) || sections.contains(section);
  }
}
