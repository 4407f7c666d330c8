package dev.prefixmill.api;

import dev.prefixmill.shard.Weights;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.rank.ListLikelihoods;
import dev.prefixmill.text.MatchKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One entry of a list. Immutable; not a record, so that later releases can add to it. */
public final class Suggestion {
  private final String text;
  private final double weight;
  private final MatchKind kind;
  private final boolean trending;
  private final boolean pinned;
  private final String url;
  private final boolean composed;
  private final List<Range> highlights;
  private final List<String> categories;
  private final ListLikelihoods list;
  private final int keyBytes;

  /** A part of a text, in the units of {@link String#substring(int, int)}. */
  public record Range(int start, int end) {}

  Suggestion(LookupResult result, int i, boolean highlighted, ListLikelihoods list) {
    this.list = list;
    keyBytes = result.keyBytes(i);
    text = result.text(i);
    weight = result.weight(i);
    kind = result.match(i);
    trending = result.trending(i);
    pinned = result.pinned(i);
    url = result.url(i);
    composed = result.composed(i);
    categories = result.categories(i);
    highlights = highlighted ? ranges(result.highlight(i)) : List.of();
  }

  /** What to show. It is what people typed, so escape it as you would any user's text. */
  public String text() {
    return text;
  }

  /** {@code ln(1 + weight)}. A list is in order of pins and kinds of match before score. */
  public double score() {
    return Weights.score(weight);
  }

  /** The chance, from 0 to 1, that this is what the visitor means. */
  public double likelihood() {
    return list.of(composed ? MatchKind.PHRASE : kind, weight, keyBytes);
  }

  public Match match() {
    return Match.of(kind);
  }

  public boolean trending() {
    return trending;
  }

  public boolean pinned() {
    return pinned;
  }

  /** The page that a pin leads to, as an http(s) or relative URL. */
  public Optional<String> url() {
    return url.isEmpty() ? Optional.empty() : Optional.of(url);
  }

  /** Whether it was put together from phrases, rather than searched for as a whole. */
  public boolean composed() {
    return composed;
  }

  /** The parts of the text that were typed; none without {@link SuggestOptions#withHighlights}. */
  public List<Range> highlights() {
    return highlights;
  }

  /**
   * The categories that it clearly belongs to; none without {@link SuggestOptions#withCategories}.
   */
  public List<String> categories() {
    return categories;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Suggestion that
        && text.equals(that.text)
        && Double.compare(weight, that.weight) == 0
        && kind == that.kind
        && trending == that.trending
        && pinned == that.pinned
        && url.equals(that.url)
        && composed == that.composed
        && highlights.equals(that.highlights)
        && categories.equals(that.categories);
  }

  @Override
  public int hashCode() {
    return Objects.hash(
        text, weight, kind, trending, pinned, url, composed, highlights, categories);
  }

  @Override
  public String toString() {
    return text;
  }

  static List<Range> ranges(int[] bounds) {
    List<Range> ranges = new ArrayList<>();
    for (int i = 0; i < bounds.length; i += 2) {
      ranges.add(new Range(bounds[i], bounds[i + 1]));
    }
    return List.copyOf(ranges);
  }
}
