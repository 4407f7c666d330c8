package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.Weights;
import dev.prefixmill.suggest.compose.Composer;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Collector;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.suggest.rank.Highlighter;
import dev.prefixmill.suggest.rank.ListLikelihoods;
import dev.prefixmill.suggest.rank.ResultSlot;
import dev.prefixmill.suggest.rank.RowKind;
import dev.prefixmill.suggest.rank.Rows;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The suggestions of one lookup. It stays valid after the shards are unmapped, but its {@link
 * Lookup} overwrites it on the next call.
 */
public final class LookupResult {
  private final Collector collector;
  private final Rows rows;
  private final TypedText typed;
  private final Highlighter highlighter;
  private final char[] characters = new char[TopKTable.BUFFER_BYTES];
  private Folding folding = Folding.WITHOUT_ACCENTS;
  private @Nullable Composer composer;

  /** By key. It is null unless they were asked for. */
  private @Nullable Map<String, List<String>> categories;

  LookupResult(Collector collector, TypedText typed) {
    this.collector = collector;
    this.typed = typed;
    rows = collector.rows;
    highlighter = new Highlighter(typed);
  }

  public int size() {
    return rows.size();
  }

  /** Whether a shard that is not mapped here could have changed the list. */
  public boolean lacksShards() {
    return collector.hasGaps();
  }

  public String text(int i) {
    return Utf8.string(rows.bytes(), slot(i).textStart, slot(i).textEnd, characters);
  }

  public String key(int i) {
    return rows.key(i);
  }

  public double weight(int i) {
    return slot(i).weight;
  }

  public double score(int i) {
    return Weights.score(slot(i).weight);
  }

  /** The chance that each row is what the visitor means. */
  public double[] likelihoods() {
    ListLikelihoods list = listLikelihoods();
    double[] all = new double[size()];
    Arrays.setAll(all, i -> list.of(slot(i).kind, weight(i), keyBytes(i)));
    return all;
  }

  /** What a likelihood needs of the whole list. It outlasts this result. */
  public ListLikelihoods listLikelihoods() {
    return ListLikelihoods.of(collector, typed.length());
  }

  public int keyBytes(int i) {
    return slot(i).keyEnd - slot(i).keyStart;
  }

  /** What a row's likelihood is made of; null if it was composed elsewhere or without the model. */
  public @Nullable Features features(int i) {
    return composed(i)
        ? considered().get(key(i))
        : listLikelihoods()
            .describe(slot(i).kind, weight(i), keyBytes(i), new Features(RowKind.PREFIX));
  }

  /** The key of each composed text that was weighed, whether or not it is shown. */
  public Map<String, Features> considered() {
    return composer == null ? Map.of() : composer.considered();
  }

  public MatchKind match(int i) {
    return slot(i).match();
  }

  /** Whether it was put together from phrases. Its weight is then a probability. */
  public boolean composed(int i) {
    return slot(i).kind == MatchKind.PHRASE;
  }

  public boolean trending(int i) {
    return slot(i).trending;
  }

  public boolean pinned(int i) {
    return slot(i).pinned;
  }

  /** The page that a pin leads to, or "". */
  public String url(int i) {
    return slot(i).pinned ? slot(i).url : "";
  }

  /** Whether it comes from the context's own list and not the global one. */
  public boolean inContext(int i) {
    return slot(i).inContext;
  }

  /** The names of the categories that a row belongs to, best first, if any were asked for. */
  public List<String> categories(int i) {
    return categories == null ? List.of() : categories.getOrDefault(key(i), List.of());
  }

  boolean hasCategories() {
    return categories != null;
  }

  void setCategories(Map<String, List<String>> byKey) {
    categories = byKey;
  }

  /** The start and end of each part of the text that was typed, in UTF-16 units. */
  public int[] highlight(int i) {
    return highlighter.of(slot(i), rows.bytes(), folding);
  }

  /** Returns the number of ranges, which are then in {@link #highlightRanges}. */
  int findHighlights(int i) {
    return highlighter.find(slot(i), rows.bytes(), folding);
  }

  int[] highlightRanges() {
    return highlighter.ranges();
  }

  ResultSlot slot(int i) {
    return rows.get(i);
  }

  byte[] bytes() {
    return rows.bytes();
  }

  void reset(Folding keys) {
    folding = keys;
    composer = null;
    categories = null;
  }

  void noteComposedBy(Composer source) {
    composer = source;
  }
}
