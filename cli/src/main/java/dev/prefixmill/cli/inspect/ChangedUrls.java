package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.shard.Shard;
import dev.prefixmill.shard.search.Links;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.CompiledRules;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The URLs whose answers the latest overlay or rules changed. Each text that the change touches is
 * typed a character at a time, from each of its words, into the index before and the index after.
 * Misspellings cannot be listed, so their answers are left to expire.
 */
public final class ChangedUrls {
  /** Nobody types further into a title or a phrase. */
  private static final int TYPED_OF_A_TITLE = 24;

  private final Lookup lookup = new Lookup();
  private final JsonReplyWriter reply = new JsonReplyWriter();

  /** The typed texts whose answers may have changed, by context name. */
  private final Map<String, Set<String>> candidates = new TreeMap<>(Utf8.ORDER);

  private final Set<String> urls = new LinkedHashSet<>();

  private final Manifest base;
  private final List<Integer> limits;

  private ChangedUrls(Manifest base, int limit) {
    this.base = base;
    limits = Stream.of(limit, SuggestUrls.LIMIT_WITH_HISTORY).distinct().toList();
  }

  /**
   * Compares the live version of each layer with the one before it.
   *
   * @param layers some of the overlay and the rules
   * @param limit the number of rows that the box asks for
   */
  public static List<String> urls(
      Store store, Version base, Set<Layer> layers, int limit, long nowMillis) {
    ChangedUrls changes = new ChangedUrls(base.manifest(), limit);
    Rules rules = store.rules();
    try (Version overlay = store.openCurrent(Layer.OVERLAY)) {
      SuggestIndex after = SuggestIndex.of(base, overlay, rules);
      if (layers.contains(Layer.OVERLAY) && overlay != null) {
        String previous = previous(store, Layer.OVERLAY);
        try (Version old = previous == null ? null : store.open(Layer.OVERLAY, previous)) {
          changes.addCandidates(overlay, entry -> true);
          changes.addCandidates(old, entry -> true);
          long published = overlay.manifest().createdAt().toEpochMilli();
          changes.compare(SuggestIndex.of(base, old, rules), after, published);
        }
      }
      if (layers.contains(Layer.RULES) && rules.version() != null) {
        String previous = previous(store, Layer.RULES);
        Rules old = previous == null ? Rules.NONE : store.rules(previous);
        changes.addRuleCandidates(base, overlay, old, rules);
        changes.compare(SuggestIndex.of(base, overlay, old), after, nowMillis);
      }
    }
    return List.copyOf(changes.urls);
  }

  private static @Nullable String previous(Store store, Layer layer) {
    List<String> earlier = store.earlier(layer);
    return earlier.isEmpty() ? null : earlier.get(0);
  }

  private void addRuleCandidates(Version live, @Nullable Version overlay, Rules old, Rules now) {
    Blocklist before =
        base.blocklist(
            Stream.concat(old.blocks().stream(), CompiledRules.twinsOf(old.blocks()).stream()));
    Blocklist after =
        base.blocklist(
            Stream.concat(now.blocks().stream(), CompiledRules.twinsOf(now.blocks()).stream()));
    Predicate<String> flipped = key -> before.blocks(key) != after.blocks(key);
    if (!old.blocked().equals(now.blocked())) {
      addCandidates(live, entry -> flipped.test(Homographs.plain(entry.key())));
      addCandidates(overlay, entry -> flipped.test(entry.key()));
      for (Shard file : live.phrases()) {
        file.forEach(
            "",
            phrase -> {
              if (flipped.test(phrase.key())) {
                addCandidates("", phrase.text(), TYPED_OF_A_TITLE);
              }
            });
      }
      Set<String> idsBefore = Set.copyOf(old.blockedItems());
      Set<String> idsAfter = Set.copyOf(now.blockedItems());
      BlockImpact.forEachItem(
          live,
          (title, item) -> {
            if (flipped.test(title.key())
                || idsBefore.contains(item.id()) != idsAfter.contains(item.id())) {
              addCandidates("", title.text(), TYPED_OF_A_TITLE);
              addCandidates("", item.id(), TYPED_OF_A_TITLE);
            }
          });
    }
    for (Pin pin : Stream.concat(old.pinned().stream(), now.pinned().stream()).toList()) {
      if (old.pinned().indexOf(pin) != now.pinned().indexOf(pin)
          || flipped.test(base.folding().key(pin.text()))) {
        for (String text : pin.when().isEmpty() ? List.of(pin.text()) : pin.when()) {
          addCandidates(pin.context(), text, SurfaceForm.MAX_CHARACTERS);
        }
      }
    }
  }

  private void addCandidates(@Nullable Version version, Predicate<Entry> touched) {
    if (version == null) {
      return;
    }
    for (Context context : version.manifest().contexts()) {
      version.forEach(
          context.key(),
          entry -> {
            if (touched.test(entry)) {
              addCandidates(
                  context.key().isEmpty() ? "" : context.name(),
                  entry.text(),
                  SurfaceForm.MAX_CHARACTERS);
            }
          });
    }
  }

  private void addCandidates(String context, String shown, int longest) {
    Set<String> typed = candidates.computeIfAbsent(context, unused -> new TreeSet<>(Utf8.ORDER));
    int[] text =
        shown.toLowerCase(Locale.ROOT).codePoints().limit(SurfaceForm.MAX_CHARACTERS).toArray();
    for (int start = 0; start < text.length; start++) {
      if (start == 0 || text[start - 1] == ' ') {
        for (int end = start; end <= Math.min(text.length, start + longest); end++) {
          typed.add(new String(text, start, end - start));
        }
      }
    }
  }

  private void compare(SuggestIndex before, SuggestIndex after, long nowMillis) {
    // A context's list fills up from the global one.
    Set<String> global = candidates.getOrDefault("", Set.of());
    for (Context context :
        global.isEmpty()
            ? List.<Context>of()
            : base.contexts().subList(1, base.contexts().size())) {
      candidates
          .computeIfAbsent(context.name(), unused -> new TreeSet<>(Utf8.ORDER))
          .addAll(global);
    }
    candidates.forEach(
        (context, texts) -> {
          texts.forEach(typed -> compare(typed, context, before, after, nowMillis));
          if (!Arrays.equals(
              trending(before, context, nowMillis), trending(after, context, nowMillis))) {
            urls.add(SuggestUrls.trending(context));
          }
        });
    candidates.clear();
  }

  /** Adds each form of request that the box can send for a text, if its answer differs. */
  private void compare(
      String typed, String context, SuggestIndex before, SuggestIndex after, long now) {
    IntPredicate itemsDiffer =
        count -> {
          LookupRequest request = new LookupRequest(typed, 1, MatchKind.ALL, context, count, 0);
          return !lookup.items(before, request, now).equals(lookup.items(after, request, now));
        };
    int mostItems = after.hasItems ? LookupRequest.MAX_ITEMS : 0;
    BitSet changedItems = new BitSet();
    if (itemsDiffer.test(mostItems)) {
      IntStream.rangeClosed(1, mostItems).filter(itemsDiffer).forEach(changedItems::set);
    }
    for (int limit : limits) {
      boolean asksForCategories = limit == limits.get(0) && after.links.has(Links.Table.NAMES);
      for (int categories : asksForCategories ? List.of(0, SuggestUrls.CATEGORIES) : List.of(0)) {
        LookupRequest list = new LookupRequest(typed, limit, MatchKind.ALL, context, 0, categories);
        boolean listDiffers = !Arrays.equals(answer(before, list, now), answer(after, list, now));
        for (int items = 0; items <= mostItems; items++) {
          if (listDiffers || changedItems.get(items)) {
            urls.add(
                SuggestUrls.suggest(
                    new LookupRequest(typed, limit, MatchKind.ALL, context, items, categories)));
          }
        }
      }
    }
  }

  private byte[] answer(SuggestIndex index, LookupRequest request, long nowMillis) {
    reply.suggestions(request.typed(), lookup.suggest(index, request, nowMillis));
    return Arrays.copyOf(reply.bytes(), reply.length());
  }

  private byte[] trending(SuggestIndex index, String context, long nowMillis) {
    reply.trending(lookup.trending(index, context, SuggestUrls.USUAL_LIMIT, nowMillis));
    return Arrays.copyOf(reply.bytes(), reply.length());
  }
}
