package dev.prefixmill.server.spread;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.shard.search.MatchStage;
import dev.prefixmill.suggest.Candidate;
import dev.prefixmill.suggest.LookupRequest;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/**
 * Asks the parts for one request. What they held last only decides whom to ask first. Whether the
 * answer is whole is decided by the ranges in the replies themselves.
 */
public final class Gathering {
  private final Parts parts;
  private final LookupRequest request;

  /** Those that have not failed this request, so that none can make it wait twice. */
  private final List<Part> usable;

  /** A reply may hold later stages too, which then need no call. */
  private record Heard(Part part, int count, PartReply reply) {}

  private final List<Heard> heard = new ArrayList<>();
  private boolean lacksKeys;
  private boolean cutShort;

  public Gathering(Parts parts, LookupRequest request) {
    this.parts = parts;
    this.request = request;
    this.usable = parts.inAnyOrder();
  }

  /** Throws a Failure if no part answers. */
  public LookupResult suggest(RoutedLookup lookup) {
    List<Holding> known = holdings();
    if (known.isEmpty()) {
      throw noPart();
    }
    Holding assumed = known.get(0);
    LookupResult answer = merge(lookup, assumed);
    // If no stage applied, or the parts that it needed failed, an answer still names its versions.
    Holding firstHeard =
        (heard.isEmpty() ? askAny(PartReply.STATUS_PATH) : heard.get(0).reply).holding;
    if (!firstHeard.mergesLike(assumed)) {
      answer = merge(lookup, firstHeard);
    }
    cutShort &= answer.size() < request.limit();
    return answer;
  }

  /** The body of {@code /v1/trending}. Every part has the whole overlay, so any one will do. */
  public byte[] trending() {
    return Utf8.bytes(askAny(target(PartReply.TRENDING_STAGE, request.limit())).json);
  }

  /** Whether one full server might have given another answer. */
  public boolean isPartial() {
    return lacksKeys || cutShort;
  }

  /** Names each version that answered: during a swap, two of one layer. */
  public String versions() {
    Set<String> distinct = new HashSet<>();
    heard.forEach(each -> distinct.add(each.reply.holding.versions()));
    if (distinct.size() == 1) {
      return distinct.iterator().next();
    }
    Set<String> versions = new TreeSet<>();
    distinct.forEach(each -> versions.addAll(List.of(each.split(", ", -1))));
    return String.join(", ", versions);
  }

  private LookupResult merge(RoutedLookup lookup, Holding like) {
    lacksKeys = false;
    cutShort = false;
    return lookup.suggest(
        request,
        like.folding(),
        like.nearDuplicates(),
        (stage, count) -> candidates(stage, count, like.folding()));
  }

  private List<List<Candidate>> candidates(MatchStage stage, int count, Folding folding) {
    if (stage != MatchStage.PREFIX && !mayBeIndexed(stage.kind())) {
      return List.of();
    }
    List<KeyRange> missing =
        List.of(stage == MatchStage.PREFIX ? prefixKeys(folding) : KeyRange.ALL);
    List<Part> unasked = new ArrayList<>(usable);
    List<List<Candidate>> lists = new ArrayList<>();
    for (int next = 0; ; ) {
      for (; next < heard.size(); next++) {
        Heard each = heard.get(next);
        List<Candidate> list = each.reply.candidates.get(stage);
        // Keys that were folded another way cannot be compared with these.
        if (list != null && each.count == count && each.reply.holding.folding() == folding) {
          unasked.remove(each.part);
          missing = each.reply.holding.keys().cutFrom(missing);
          lists.add(list);
          cutShort |= list.size() >= RoutedLookup.MAX_CANDIDATES;
        }
      }
      List<Part> chosen = missing.isEmpty() ? List.of() : choose(unasked, missing);
      if (chosen.isEmpty()) {
        lacksKeys |= !missing.isEmpty();
        return lists;
      }
      unasked.removeAll(chosen);
      ask(chosen, target(stage.name(), count), count);
    }
  }

  private boolean mayBeIndexed(MatchKind kind) {
    List<Holding> known = holdings();
    for (Holding held : known) {
      if (held.kinds().contains(kind)) {
        return true;
      }
    }
    return known.isEmpty();
  }

  /**
   * Parts that are thought to hold the missing keys between them. If there are none, all that are
   * up: a boundary may have moved, and each also has the trends and the pins.
   */
  private static List<Part> choose(List<Part> unasked, List<KeyRange> missing) {
    List<Part> up = new ArrayList<>();
    List<Part> owners = new ArrayList<>();
    List<KeyRange> left = missing;
    for (Part part : unasked) {
      Holding held = part.holding();
      if (held != null) {
        up.add(part);
        if (left.stream().anyMatch(held.keys()::overlaps)) {
          owners.add(part);
          left = held.keys().cutFrom(left);
        }
      }
    }
    return owners.isEmpty() ? up : owners;
  }

  private PartReply askAny(String target) {
    for (Part part : List.copyOf(usable)) {
      if (part.holding() != null) {
        int before = heard.size();
        ask(List.of(part), target, 0);
        if (heard.size() > before) {
          return heard.get(before).reply;
        }
      }
    }
    throw noPart();
  }

  /** Adds the replies to {@link #heard}. */
  private void ask(List<Part> chosen, String target, int count) {
    Map<Part, PartReply> replies = parts.ask(chosen, target);
    usable.removeIf(part -> chosen.contains(part) && !replies.containsKey(part));
    replies.forEach((part, reply) -> heard.add(new Heard(part, count, reply)));
  }

  private List<Holding> holdings() {
    List<Holding> known = new ArrayList<>(usable.size());
    for (Part part : usable) {
      Holding held = part.holding();
      if (held != null) {
        known.add(held);
      }
    }
    return known;
  }

  private KeyRange prefixKeys(Folding folding) {
    byte[] key = new byte[Folding.BUFFER_BYTES];
    return KeyRange.startingWith(Utf8.string(key, 0, folding.fold(request.typed(), key, null)));
  }

  private String target(String stage, int count) {
    return PartReply.CANDIDATES_PATH
        + ("?stage=" + stage)
        + ("&count=" + count)
        + ("&limit=" + request.limit())
        + ("&match=" + MatchKind.format(request.kinds()))
        + ("&context=" + URLEncoder.encode(request.context(), UTF_8))
        + ("&q=" + URLEncoder.encode(request.typed(), UTF_8));
  }

  private static Failure noPart() {
    return new Failure("no part is answering; try again shortly, or see /v1/status for why");
  }
}
