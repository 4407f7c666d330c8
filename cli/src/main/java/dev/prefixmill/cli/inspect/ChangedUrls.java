package dev.prefixmill.cli.inspect;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Context;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.Lookup;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.Blocklist;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Homographs;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The URLs whose answers the latest overlay or rules changed. Each text that the change touches is
 * typed a character at a time, from each of its words, into the index before and the index after.
 * Misspellings cannot be listed, so their answers are left to expire.
 */
public final class ChangedUrls {
  private final Lookup lookup = new Lookup();
  private final JsonReplyWriter reply = new JsonReplyWriter();

  /** The typed texts whose answers may have changed, by context name. */
  private final Map<String, Set<String>> candidates = new TreeMap<>(Utf8.ORDER);

  private final Set<String> urls = new LinkedHashSet<>();

  private ChangedUrls() {}

  /**
   * Compares the live version of each layer with the one before it.
   *
   * @param layers some of the overlay and the rules
   */
  public static List<String> urls(Store store, Version base, Set<Layer> layers, long nowMillis) {
    ChangedUrls changes = new ChangedUrls();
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

  private void addRuleCandidates(Version base, @Nullable Version overlay, Rules old, Rules now) {
    Folding folding = base.manifest().folding();
    Blocklist before = base.manifest().blocklist(old.blocks());
    Blocklist after = base.manifest().blocklist(now.blocks());
    Predicate<String> flipped = key -> before.blocks(key) != after.blocks(key);
    if (!old.blocks().equals(now.blocks())) {
      addCandidates(base, entry -> flipped.test(Homographs.plain(entry.key())));
      addCandidates(overlay, entry -> flipped.test(entry.key()));
    }
    Set<String> pins = new LinkedHashSet<>(old.pins());
    pins.addAll(now.pins());
    for (String pin : pins) {
      if (old.pins().contains(pin) != now.pins().contains(pin) || flipped.test(folding.key(pin))) {
        for (Context context : base.manifest().contexts()) {
          addCandidates(context.name(), pin);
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
              addCandidates(context.key().isEmpty() ? "" : context.name(), entry.text());
            }
          });
    }
  }

  private void addCandidates(String context, String shown) {
    Set<String> typed = candidates.computeIfAbsent(context, unused -> new TreeSet<>(Utf8.ORDER));
    int[] text =
        shown.toLowerCase(Locale.ROOT).codePoints().limit(SurfaceForm.MAX_CHARACTERS).toArray();
    for (int start = 0; start < text.length; start++) {
      if (start == 0 || text[start - 1] == ' ') {
        for (int end = start; end <= text.length; end++) {
          typed.add(new String(text, start, end - start));
        }
      }
    }
  }

  private void compare(SuggestIndex before, SuggestIndex after, long nowMillis) {
    candidates.forEach(
        (context, texts) -> {
          for (String typed : texts) {
            for (int limit : List.of(SuggestUrls.USUAL_LIMIT, SuggestUrls.LIMIT_WITH_HISTORY)) {
              LookupRequest request = new LookupRequest(typed, limit, MatchKind.ALL, context);
              if (!Arrays.equals(
                  answer(before, request, nowMillis), answer(after, request, nowMillis))) {
                urls.add(SuggestUrls.suggest(typed, limit, context));
              }
            }
          }
          if (!Arrays.equals(
              trending(before, context, nowMillis), trending(after, context, nowMillis))) {
            urls.add(SuggestUrls.trending(context));
          }
        });
    candidates.clear();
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
