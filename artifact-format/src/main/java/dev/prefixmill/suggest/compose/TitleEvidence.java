package dev.prefixmill.suggest.compose;

import dev.prefixmill.shard.words.TitleSample;
import dev.prefixmill.shard.words.TitleWords;
import dev.prefixmill.shard.words.WordEvidence;
import dev.prefixmill.shard.words.WordIds;
import dev.prefixmill.suggest.compose.Completion.Link;
import dev.prefixmill.suggest.rank.Feature;
import dev.prefixmill.suggest.rank.Features;
import dev.prefixmill.text.FunctionWords;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What a catalogue's titles say about the completions of one text. It is not thread-safe. */
final class TitleEvidence {
  /** A completion that the sample lacks gets a search of its own, but only so many do. */
  private static final int MAX_SEARCHES = 8;

  private static final int MAX_NAMES = 5;

  /** Among more titles than this, a name that only one has may be chance. */
  private static final int FEW_TITLES = 3;

  private static final double LEAST_HEAD_SHARE = 0.06;

  private TitleWords titles;
  private WordIds ids;
  private final TypedWords typed;
  private final TitleSample sample;
  private final TitleSample search;

  /** The sampled titles with a word that starts like the one being typed. */
  private long matching;

  private int searchesLeft;
  private int words;
  private boolean mayBeChance;

  TitleEvidence(TitleWords titles, WordIds ids, TypedWords typed) {
    this.titles = titles;
    this.ids = ids;
    this.typed = typed;
    sample = new TitleSample(titles);
    search = new TitleSample(titles);
  }

  TitleEvidence use(TitleWords otherTitles, WordIds otherIds) {
    titles = otherTitles;
    ids = otherIds;
    sample.use(titles);
    search.use(titles);
    matching = 0;
    return this;
  }

  /** Samples the titles that have the finished words, and notes what holds for every row. */
  void open(Features common) {
    searchesLeft = MAX_SEARCHES;
    if (typed.inTitlesCount > 0) {
      sample.open(typed.inTitles, typed.inTitlesCount, Long.SIZE);
      matching = sample.gather(typed.range);
      common.set(Feature.TYPED_TITLES, sample.total());
    }
  }

  /** Whether a word says what the product is in a fair share of the titles that have it. */
  boolean isHeadNoun(int word) {
    return titles.headings(word) >= LEAST_HEAD_SHARE * (titles.count(word) + 1);
  }

  /** The commonest names of those titles' products that go on from what has been typed. */
  List<TitleSample.Name> names() {
    if (typed.inTitlesCount == 0 || matching == 0) {
      return List.of();
    }
    boolean alone = typed.last.isEmpty();
    List<Map.Entry<TitleSample.Name, Integer>> common = new ArrayList<>();
    for (var each :
        sample
            .names(alone ? sample.all() : matching, typed.range, ids.of(typed.last), alone)
            .entrySet()) {
      if ((each.getValue() > 1 || sample.size() <= FEW_TITLES)
          && !isTyped(each.getKey().head())
          && !isTyped(each.getKey().modifier())) {
        common.add(each);
      }
    }
    common.sort((a, b) -> b.getValue() - a.getValue());
    return common.stream().limit(alone ? 2 * MAX_NAMES : MAX_NAMES).map(Map.Entry::getKey).toList();
  }

  private boolean isTyped(int word) {
    for (int i = 0; i < typed.inTitlesCount && word >= 0; i++) {
      if (titles.stem(typed.inTitles[i]) == titles.stem(word)) {
        return true;
      }
    }
    return false;
  }

  /** Visits the words of those titles that could be the one being typed. */
  void forEachWord(WordEvidence.Visitor visitor) {
    if (typed.inTitlesCount > 0) {
      sample.forEachGathered(visitor);
    }
  }

  /**
   * Adds to a completion's features. Its link is partial if some title has all its words, and full
   * if the last of them also says what that product is.
   *
   * @param added its words, from the one that is being typed on
   */
  Link describe(String[] added, Features features) {
    words = typed.inTitlesCount;
    mayBeChance = false;
    for (String word : added) {
      if (!FunctionWords.contains(word)) {
        TypedWords.asInTitles(word, ids, this::add);
      }
    }
    if (words == typed.inTitlesCount) {
      return Link.NONE;
    }
    int first = typed.inTitles[typed.inTitlesCount];
    int last = typed.inTitles[words - 1];
    int rivals = Math.max(1, titles.count(typed.range.from, typed.range.to));
    features
        .set(Feature.TITLE_WORD_USES, titles.count(first))
        .set(Feature.TITLE_WORD_SHARE, (double) titles.count(first) / rivals)
        .set(Feature.HEAD_NOUN, titles.headings(last) / (titles.count(last) + 1.0));
    return typed.inTitlesCount > 0 ? describeMatches(last, features) : Link.NONE;
  }

  /** Whether only one of many titles has the completion last described, and not as its name. */
  boolean mayBeChance() {
    return mayBeChance;
  }

  private Link describeMatches(int last, Features features) {
    long having = sample.all();
    for (int i = typed.inTitlesCount; i < words && having != 0; i++) {
      having = sample.having(typed.inTitles[i], having);
    }
    double count = having == 0 ? 0 : Long.bitCount(having) * sample.total() / sample.size();
    TitleSample source = sample;
    if (having == 0 && !sample.isWhole() && searchesLeft-- > 0) {
      search.open(typed.inTitles, words, 4);
      source = search;
      having = search.all();
      count = search.total();
    }
    if (having == 0) {
      return Link.NONE;
    }
    double rivals = (Long.bitCount(matching) + 0.5) * sample.total() / Math.max(1, sample.size());
    long headed = source.headedBy(last, having);
    mayBeChance =
        headed == 0
            && Long.bitCount(having) == 1
            && count <= FEW_TITLES
            && sample.size() > FEW_TITLES;
    features
        .set(Feature.TITLES, count)
        .set(Feature.TITLE_SHARE, count / Math.max(count, rivals))
        .set(Feature.HEADED_SHARE, (double) Long.bitCount(headed) / Long.bitCount(having));
    return headed != 0 ? Link.FULL : Link.PARTIAL;
  }

  private void add(int word) {
    if (words < typed.inTitles.length) {
      typed.inTitles[words++] = word;
    }
  }
}
