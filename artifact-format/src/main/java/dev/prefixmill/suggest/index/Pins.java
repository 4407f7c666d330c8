package dev.prefixmill.suggest.index;

import dev.prefixmill.shard.Entry;
import dev.prefixmill.store.Pin;
import dev.prefixmill.store.Version;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.query.TypedText;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.SurfaceForm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** The pins that are not blocked, and the times at which some start or end. It is immutable. */
public final class Pins {
  /**
   * A pin as a list shows it.
   *
   * @param entry has its weight in the base, or 0 if the base lacks it
   */
  public record Shown(Entry entry, String url, String contextKey, long from, long until) {}

  private final List<Shown> all = new ArrayList<>();
  private final Triggers ownTexts = new Triggers();
  private final Triggers otherTexts = new Triggers();
  private final NavigableSet<Long> changes = new TreeSet<>();

  Pins(List<Pin> pins, Version base, Predicate<String> blocked) {
    Folding folding = base.manifest().folding();
    for (Pin pin : pins) {
      String text = SurfaceForm.clean(pin.text());
      String key = folding.key(text);
      if (!SurfaceForm.fits(text, key) || blocked.test(key)) {
        continue;
      }
      if (pin.when().isEmpty()) {
        ownTexts.add(key, all.size());
      }
      pin.when().forEach(other -> otherTexts.addWithWords(folding.key(other), all.size()));
      Entry entry = base.find("", key);
      Instant from = pin.from();
      Instant until = pin.until();
      Stream.of(from, until)
          .filter(Objects::nonNull)
          .forEach(time -> changes.add(time.toEpochMilli()));
      all.add(
          new Shown(
              new Entry(key, text, entry == null ? 0 : entry.weight()),
              pin.url(),
              pin.contextKey(),
              from == null ? Long.MIN_VALUE : from.toEpochMilli(),
              until == null ? Long.MAX_VALUE : until.toEpochMilli()));
    }
  }

  /** When a pin next starts or ends, in epoch milliseconds, or {@link Long#MAX_VALUE}. */
  public long nextChange(long nowMillis) {
    Long next = changes.isEmpty() ? null : changes.higher(nowMillis);
    return next == null ? Long.MAX_VALUE : next;
  }

  /** The pins for a text, in the order in which they were pinned. */
  public List<Shown> matching(TypedText typed, LookupRequest request, long nowMillis) {
    if (all.isEmpty()) {
      return List.of();
    }
    SortedSet<Integer> found = new TreeSet<>();
    ownTexts.startingWith(typed.keyText(), found);
    if (typed.length() > 0) {
      otherTexts.startingWith(typed.keyText(), found);
      if (request.kinds().contains(MatchKind.WORD)) {
        otherTexts.havingWords(typed.keyText(), found);
      }
    }
    return shown(found, request, nowMillis);
  }

  /** The pins that are brought up by a text which the typed one is a slip away from. */
  public List<Shown> guessed(TypedText typed, LookupRequest request, long nowMillis) {
    if (all.isEmpty()) {
      return List.of();
    }
    SortedSet<Integer> found = new TreeSet<>();
    otherTexts.oneSlipFrom(typed.keyText(), found);
    return shown(found, request, nowMillis);
  }

  private List<Shown> shown(SortedSet<Integer> numbers, LookupRequest request, long now) {
    if (numbers.isEmpty()) {
      return List.of();
    }
    String context = Folding.WITHOUT_ACCENTS.key(request.context());
    Set<String> keys = new HashSet<>();
    return numbers.stream()
        .map(all::get)
        .filter(pin -> pin.from <= now && now < pin.until)
        .filter(pin -> pin.contextKey.isEmpty() || pin.contextKey.equals(context))
        .filter(pin -> keys.add(pin.entry.key()))
        .limit(LookupRequest.MAX_LIMIT)
        .toList();
  }
}
