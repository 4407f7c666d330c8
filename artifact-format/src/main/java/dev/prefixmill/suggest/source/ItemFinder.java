package dev.prefixmill.suggest.source;

import dev.prefixmill.shard.ItemLists;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.search.LinkReader;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.shard.search.Links.Link;
import dev.prefixmill.shard.search.Links.Table;
import dev.prefixmill.shard.words.Term;
import dev.prefixmill.shard.words.WordQuery;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.index.ContextLayers;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedAccents;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.suggest.rank.Tier;
import dev.prefixmill.suggest.spelling.Corrector;
import dev.prefixmill.suggest.spelling.Respelling;
import dev.prefixmill.text.FunctionWords;
import dev.prefixmill.text.analysis.Token;
import dev.prefixmill.text.analysis.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the items for typed text. First come the one that it is the code of, those that were
 * clicked after it, and the products of the kind that it names. Any other title that has its words
 * comes next. An instance must be used by one thread only.
 */
public final class ItemFinder {
  /** A code with a digit and so many characters is seldom a size, a year or a model's name. */
  private static final int SURE_CODE_LENGTH = 5;

  private static final int LEAST_CODE_START = 4;

  private final TypedText typed = new TypedText();
  private final TitleSearch titles = new TitleSearch(typed);
  private final LinkReader links = new LinkReader();
  private final Corrector corrector = new Corrector();
  private final List<ItemMatch> inStock = new ArrayList<>();
  private final List<ItemMatch> soldOut = new ArrayList<>();
  private int room;

  /** Tests the keys of queries against a file of items, with no budget, as the job does. */
  public static Predicate<String> matchingAnyIn(Shard items) {
    ItemFinder finder = new ItemFinder();
    ContextLayers catalog = ContextLayers.ofTitles(items.table(""));
    return key -> finder.anyHas(key + " ", catalog);
  }

  /** The same for a base with items, in which a query's clicks count too. */
  public static Predicate<String> leadingToAnyIn(Version base) {
    Links stored = base.links();
    LinkReader reader = new LinkReader();
    ItemLists items =
        Objects.requireNonNull(Objects.requireNonNull(base.items().get(0).table("")).items());
    return matchingAnyIn(base.items().get(0))
        .or(
            key ->
                Stream.ofNullable(reader.find(stored, Table.CLICKS, key))
                    .flatMap(link -> link.targets().stream())
                    .anyMatch(number -> items.item(number).isInStock()));
  }

  /** Whether the title of some item in stock has all the words of folded text, in any form. */
  public boolean anyHas(String text, ContextLayers catalog) {
    return typed.setFolded(text) && titles.anyIsInStock(catalog);
  }

  /** The best items for typed text, whose last word may be unfinished. */
  public List<ItemMatch> find(SuggestIndex index, LookupRequest request, ContextLayers[] lists) {
    start(index, request.items());
    if (!index.hasItems || !typed.set(request.typed(), index.folding)) {
      return List.of();
    }
    addForText(index, lists);
    String code = isEmpty() && typed.hasDigit() ? Links.codeOf(typed.keyText()) : "";
    if (code.length() >= LEAST_CODE_START) {
      links
          .startingWith(index.links, Table.CODES, code, room)
          .forEach(link -> add(link, room, index, lists));
    }
    corrector.open(index, request, typed);
    Respelling corrected = isEmpty() ? corrector.likeliest() : null;
    if (corrected != null && typed.setFolded(corrected.text())) {
      addForText(index, lists);
    }
    return found(index);
  }

  /**
   * The same for the key of a suggestion, which is whole and needs no correction.
   *
   * @param ofItsKind whether to take only the products that it names
   */
  List<ItemMatch> findFor(
      String key, boolean ofItsKind, int limit, SuggestIndex index, ContextLayers[] lists) {
    start(index, limit);
    if (index.hasItems && typed.setFolded(key + ' ')) {
      if (ofItsKind) {
        addKinds(wholeHeads(), index, lists);
      } else {
        addTitles(List.of(Tier.WORD, Tier.FORM), null, index, lists);
      }
    }
    return found(index);
  }

  private void start(SuggestIndex index, int limit) {
    inStock.clear();
    soldOut.clear();
    room = limit;
    typed.setRules(index.formRules);
  }

  private void addForText(SuggestIndex index, ContextLayers[] lists) {
    if (typed.length() == 0) {
      addTitles(List.of(Tier.PREFIX), null, index, lists);
      return;
    }
    String key = typed.keyText();
    Link coded = links.find(index.links, Table.CODES, Links.codeOf(key));
    if (coded != null
        && typed.hasDigit()
        && coded.entry().key().length() >= SURE_CODE_LENGTH
        && !key.strip().contains(" ")) {
      add(coded, room, index, lists);
    }
    if (lists.length > 1) {
      addMatches(index, new ContextLayers[] {lists[0]}, false);
    }
    add(links.find(index.links, Table.CLICKS, key.stripTrailing()), room, index, lists);
    addMatches(index, new ContextLayers[] {lists[lists.length - 1]}, true);
    if (coded != null && (isEmpty() || !key.strip().contains(" "))) {
      add(coded, room, index, lists);
    }
  }

  private void addMatches(SuggestIndex index, ContextLayers[] list, boolean withClicks) {
    TypedAccents accents = index.folding.keepsAccents() ? null : typed.accents();
    if (accents != null) {
      addTitles(List.of(Tier.WORD), accents, index, list);
    }
    addKinds(wholeHeads(), index, list);
    if (withClicks && !isFull()) {
      links
          .startingWith(index.links, Table.CLICKS, typed.keyText(), room)
          .forEach(link -> add(link, 1, index, list));
    }
    addKinds(otherHeads(index.links), index, list);
    addTitles(List.of(Tier.WORD, Tier.FORM, Tier.READING), null, index, list);
  }

  /** Adds the products that each of some heads names in turn. */
  private void addKinds(List<List<Term>> heads, SuggestIndex index, ContextLayers[] list) {
    for (int i = 0; i < heads.size() && !isFull(); i++) {
      typed.requireHeads(heads.get(i));
      if (heads.get(i).size() == 1) {
        addTitles(List.of(Tier.WORD, Tier.FORM), null, index, list);
      } else {
        // A title that has the typed plural is no better than one that names a single product.
        Stream.of(Tier.WORD, Tier.FORM)
            .flatMap(tier -> titles.best(tier, null, index, list[0].ofItems(), room).stream())
            .sorted(ItemMatch.BEST_FIRST)
            .forEach(this::add);
      }
      typed.requireHeads(List.of());
    }
  }

  /** The last word of the typed name, first together with the word before it. */
  private List<List<Term>> wholeHeads() {
    List<Token> name = typedName();
    List<List<Term>> heads = new ArrayList<>();
    int last = name.size() - 1;
    if (last > 0) {
      heads.add(WordQuery.headTerms(name.get(last - 1).term(), name.get(last).term(), false));
    }
    if (last >= 0) {
      heads.add(WordQuery.headTerms("", name.get(last).term(), false));
    }
    return heads;
  }

  /**
   * What the last word may become, and the word before it. A first word stands for the commonest
   * kind of product that it starts: "gar" means garden furniture sooner than garlic.
   */
  private List<List<Term>> otherHeads(Links stored) {
    List<Token> name = typedName();
    List<List<Term>> heads = new ArrayList<>();
    int last = name.size() - 1;
    if (last >= 0 && name.get(last).to() == typed.keyText().length()) {
      String start = name.get(last).term();
      List<Link> kinds = last == 0 ? links.startingWith(stored, Table.KINDS, start, 1) : List.of();
      String kind = kinds.isEmpty() ? start : kinds.get(0).entry().key();
      if (last > 0) {
        heads.add(WordQuery.headTerms(name.get(last - 1).term(), start, true));
      }
      heads.add(
          WordQuery.headTerms("", kind.substring(kind.lastIndexOf(' ') + 1), kinds.isEmpty()));
    }
    if (last > 0) {
      heads.add(WordQuery.headTerms("", name.get(last - 1).term(), false));
    }
    return heads;
  }

  /** The words before any "for" or "with". There are none once the list is full. */
  private List<Token> typedName() {
    List<Token> words = isFull() ? List.of() : Words.of(typed.keyText());
    for (int i = 1; i < words.size(); i++) {
      if (words.get(i).to() < typed.keyText().length()
          && FunctionWords.followsName(words.get(i).term())) {
        return words.subList(0, i);
      }
    }
    return words;
  }

  private void addTitles(
      List<Tier> tiers, @Nullable TypedAccents accents, SuggestIndex index, ContextLayers[] lists) {
    for (ContextLayers list : lists) {
      for (int i = 0; i < tiers.size() && !isFull(); i++) {
        titles.best(tiers.get(i), accents, index, list.ofItems(), room).forEach(this::add);
      }
    }
  }

  private void add(@Nullable Link link, int limit, SuggestIndex index, ContextLayers[] lists) {
    TopKTable[] tables = lists[lists.length - 1].items().tables;
    if (link != null && tables.length > 0 && index.guard.allowsPhrase(link.entry().key())) {
      for (int i = 0; i < Math.min(limit, link.targets().size()) && !isFull(); i++) {
        ItemMatch match = titles.numbered(link.targets().get(i), tables[0], index);
        if (match != null) {
          add(match);
        }
      }
    }
  }

  private void add(ItemMatch match) {
    List<ItemMatch> found = match.item().isInStock() ? inStock : soldOut;
    boolean isWanted = found.size() < room;
    for (int i = 0; isWanted && i < found.size(); i++) {
      isWanted = !match.isSameItemAs(found.get(i));
    }
    if (isWanted) {
      found.add(match);
    }
  }

  private boolean isFull() {
    return inStock.size() == room;
  }

  private boolean isEmpty() {
    return inStock.isEmpty() && soldOut.isEmpty();
  }

  private List<ItemMatch> found(SuggestIndex index) {
    inStock.addAll(soldOut);
    List<ItemMatch> shown = new ArrayList<>(room);
    for (ItemMatch match : inStock.subList(0, Math.min(room, inStock.size()))) {
      shown.add(match.keeping(text -> index.guard.allowsPhrase(index.folding.key(text))));
    }
    return shown;
  }
}
