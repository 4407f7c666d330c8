package dev.prefixmill.job.ingest.detect;

import dev.prefixmill.job.ingest.format.access.PageParameters;
import dev.prefixmill.job.ingest.format.document.NestedFields;
import dev.prefixmill.text.SurfaceForm;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Looks headings up in the {@link Vocabulary}. Names are compared without case, accents, spaces or
 * punctuation.
 */
public final class ColumnNames {
  /** The role that a name suggests. The lower the rank, the more certain that is. */
  public record RoleHint(Role role, int rank) {}

  /** A name of this rank or above is taken for the count only in a table without users or times. */
  public static final int WEAK_COUNT = 2;

  /** A name of this rank or above, alone on a line, is more likely a query than a header. */
  public static final int WEAK_QUERY = 3;

  /** A name of this rank or above is taken for the time only if its values are times. */
  public static final int WEAK_TIME = 3;

  /** The rank of a heading that a catalogue has made up for its titles, such as "tool_name". */
  public static final int OWN_TITLE = 1000;

  private static final Set<String> TITLE_WORDS = Vocabulary.headings("ends a title's heading");
  private static final Set<String> OTHER_NAMES = Vocabulary.headings("names something else");

  /** The names of a year, a month, a day and an hour. */
  public static final List<Set<String>> DATE_PARTS =
      Stream.of("year", "month", "day", "hour").map(Vocabulary::headings).toList();

  private static final int RANKS = 10;

  /** Added to the rank of a name that has a qualifier beside it. */
  public static final int QUALIFIED_PENALTY = 5;

  private static final Pattern WORD_BREAK =
      Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})");
  private static final Set<String> QUALIFIERS = Vocabulary.headings("qualifier");

  private static final Map<String, RoleHint> HINTS = new HashMap<>();
  private static final Map<String, RoleHint> CATALOG_HINTS = new HashMap<>();

  static {
    for (Role role : Role.values()) {
      for (int rank = 0; rank < RANKS; rank++) {
        for (String name : Vocabulary.headings(role + " " + rank)) {
          HINTS.putIfAbsent(name, new RoleHint(role, rank));
        }
      }
      List<String> ranked = Vocabulary.names("catalog " + role);
      for (int rank = 0; rank < ranked.size(); rank++) {
        CATALOG_HINTS.putIfAbsent(normalize(ranked.get(rank)), new RoleHint(role, rank));
      }
    }
  }

  private ColumnNames() {}

  /** The hint of a heading in a log or in a catalogue, whichever is being read. */
  public static @Nullable RoleHint hint(String heading, ReadOptions options) {
    return options.catalog() ? catalogHint(heading) : hint(heading);
  }

  /** A remark in brackets is ignored, as in "Price (EUR)", but "Weight (kg)" does not rank. */
  private static @Nullable RoleHint catalogHint(String heading) {
    RoleHint whole = CATALOG_HINTS.get(normalize(heading));
    if (whole != null || heading.length() > 60) {
      return whole;
    }
    RoleHint bare = CATALOG_HINTS.get(normalize(StringUtils.substringBefore(heading, '(')));
    if (bare != null) {
      return bare.role == Role.COUNT ? null : new RoleHint(bare.role, bare.rank + OWN_TITLE / 2);
    }
    List<String> words = words(heading);
    return words.size() == 2
            && !heading.contains(".")
            && TITLE_WORDS.contains(words.get(1))
            && !OTHER_NAMES.contains(words.get(0))
        ? new RoleHint(Role.QUERY, OWN_TITLE)
        : null;
  }

  public static @Nullable RoleHint hint(String heading) {
    // "% Searches" is a share, not a count.
    if (heading.length() > 60 || heading.contains("%")) {
      return null;
    }
    // Only the spelling tells Algolia's number of results from Matomo's count, nb_hits.
    RoleHint whole = HINTS.get(heading.equals("nbHits") ? "results" : normalize(heading));
    if (whole != null || heading.contains(".")) {
      return whole;
    }
    RoleHint count = counted(heading);
    return count != null ? count : qualified(heading);
  }

  /** Two names of a count in a row, such as "Anzahl Suchen", mean what the surer one does. */
  private static @Nullable RoleHint counted(String heading) {
    List<RoleHint> hints =
        words(heading).stream()
            .map(word -> HINTS.getOrDefault(word, new RoleHint(Role.QUERY, 0)))
            .toList();
    return hints.size() == 2
            && hints.stream().allMatch(hint -> hint.role == Role.COUNT && hint.rank < WEAK_COUNT)
        ? Collections.min(hints, Comparator.comparingInt(RoleHint::rank))
        : null;
  }

  /**
   * A time or a user under a longer name, such as "Search Timestamp". It ranks after every plain
   * name.
   */
  private static @Nullable RoleHint qualified(String heading) {
    RoleHint core =
        HINTS.get(
            words(heading).stream()
                .filter(word -> !QUALIFIERS.contains(word))
                .collect(Collectors.joining()));
    return core != null && (core.role == Role.TIME || core.role == Role.USER)
        ? new RoleHint(core.role, core.rank + QUALIFIED_PENALTY)
        : null;
  }

  /** The normalized words of a heading, which may be joined as in searchTime. */
  public static List<String> words(String heading) {
    return WORD_BREAK
        .splitAsStream(heading)
        .map(ColumnNames::normalize)
        .filter(word -> !word.isEmpty())
        .toList();
  }

  /** Whether a column may be used, or be worth a warning, to judge by its name alone. */
  public static boolean mayMatter(String heading) {
    return hint(heading) != null
        || isDatePart(heading)
        || PageParameters.unitOf(heading) != null
        || words(heading).stream().anyMatch(HINTS::containsKey);
  }

  public static boolean isDatePart(String heading) {
    return IntStream.range(0, DATE_PARTS.size()).anyMatch(part -> isDatePart(part, heading));
  }

  public static boolean isDatePart(int part, String heading) {
    return DATE_PARTS.get(part).contains(normalize(heading));
  }

  public static boolean isForwardedFor(String heading) {
    return normalize(heading).endsWith("xforwardedfor");
  }

  public static boolean suggests(String heading, Role role) {
    RoleHint hint = hint(heading);
    return hint != null && hint.role() == role;
  }

  /**
   * Finds the columns with a name given by {@code --column}. It compares exactly, then without
   * case, then as normalized and then without {@code _source}, and stops at the first comparison
   * that finds any.
   */
  public static List<Integer> find(List<String> headings, String name) {
    String normalized = normalize(name);
    List<IntPredicate> comparisons =
        List.of(
            i -> headings.get(i).equals(name),
            i -> SurfaceForm.clean(headings.get(i)).equalsIgnoreCase(SurfaceForm.clean(name)),
            i -> !normalized.isEmpty() && normalize(headings.get(i)).equals(normalized),
            i -> headings.get(i).equals(NestedFields.unwrapped(name)));
    List<Integer> found = new ArrayList<>();
    for (int i = 0; i < comparisons.size() && found.isEmpty(); i++) {
      IntStream.range(0, headings.size()).filter(comparisons.get(i)).forEach(found::add);
    }
    return found;
  }

  /** The index of a column given by its position from 1, or -1 for any other name. */
  public static int position(@Nullable String name) {
    return name != null && name.matches("[0-9]{1,5}") ? Integer.parseInt(name) - 1 : -1;
  }

  public static String normalize(String heading) {
    String lower = Normalizer.normalize(heading, Normalizer.Form.NFKD).toLowerCase(Locale.ROOT);
    StringBuilder out = new StringBuilder();
    lower
        .replace("(utc)", "")
        .codePoints()
        .filter(Character::isLetterOrDigit)
        .forEach(out::appendCodePoint);
    return out.toString();
  }
}
