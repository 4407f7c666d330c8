package dev.prefixmill.server.scattergather;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixmill.error.Failure;
import dev.prefixmill.server.http.Route;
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
import org.jspecify.annotations.Nullable;

/**
 * Runs one lookup that no single shard server could answer. Each match stage asks the servers that
 * hold the needed keys, and {@link RoutedLookup} merges their candidates into the top k. A prefix
 * stage needs one key range, and any one server can compose or search the head. Without a head,
 * every other stage needs all keys.
 *
 * <p>A server may swap versions at any moment, so its last known {@link ShardCoverage} only decides
 * which servers to ask first. The coverage in the replies decides whether the answer is complete.
 */
final class ScatterGather {
  private final ShardCluster cluster;
  private final LookupRequest request;

  /** The servers that have not failed during this lookup. None can make it time out twice. */
  private final List<ShardServer> usable;

  /** Replies are kept because one may include later stages, which then need no request. */
  private record ReceivedReply(ShardServer server, int count, ShardReply reply) {}

  private final List<ReceivedReply> received = new ArrayList<>();
  private boolean lacksKeys;
  private boolean truncated;

  private final KeyHints hints;

  ScatterGather(
      ShardCluster cluster, LookupRequest request, List<ShardServer> usable, KeyHints hints) {
    this.cluster = cluster;
    this.request = request;
    this.usable = new ArrayList<>(usable);
    this.hints = hints;
  }

  /** Throws a Failure if no server answers. */
  LookupResult suggest(RoutedLookup lookup) {
    List<ShardCoverage> known = coverages();
    if (known.isEmpty()) {
      throw noServerAnswers();
    }
    ShardCoverage assumed = known.get(0);
    LookupResult answer = merge(lookup, assumed);
    // The answer must name its versions, so ask for a status if no server has replied yet.
    ShardCoverage actual =
        (received.isEmpty() ? askAny(Route.PART_PATH, 0) : received.get(0).reply).coverage;
    if (!actual.mergesLike(assumed)) {
      answer = merge(lookup, actual);
    }
    truncated &= answer.size() < request.limit();
    return answer;
  }

  /** The body of {@code /v1/trending}. Every server has the whole overlay, so any one will do. */
  byte[] trending() {
    return Utf8.bytes(askAny(target(ShardReply.TRENDING_STAGE, request.limit()), 0).json);
  }

  /** The array of items. Every server has the whole catalogue too. */
  String items() {
    return askAny(target(ShardReply.ITEMS_STAGE, request.items()), 0).json;
  }

  /** Whether a server with every shard might have given a different answer. */
  boolean isPartial() {
    return lacksKeys || truncated;
  }

  /** Names each version that answered. During a swap, a layer may have two. */
  String versions() {
    Set<String> distinct = new HashSet<>();
    received.forEach(each -> distinct.add(each.reply.coverage.versions()));
    if (distinct.size() == 1) {
      return distinct.iterator().next();
    }
    Set<String> versions = new TreeSet<>();
    distinct.forEach(each -> versions.addAll(List.of(each.split(", ", -1))));
    return String.join(", ", versions);
  }

  private LookupResult merge(RoutedLookup lookup, ShardCoverage settings) {
    lacksKeys = false;
    truncated = false;
    return lookup.suggest(
        request,
        settings.folding(),
        settings.nearDuplicates(),
        settings.hasTail(),
        (stage, count) -> candidates(stage, count, settings.folding()));
  }

  private List<List<Candidate>> candidates(MatchStage stage, int count, Folding folding) {
    if (stage != MatchStage.PREFIX && !mayBeIndexed(stage.kind())) {
      return List.of();
    }
    if (stage.kind() == MatchKind.PHRASE) {
      return composed(stage, count, folding);
    }
    KeyRange needed =
        stage == MatchStage.PREFIX
            ? KeyRange.ofTyped(request.typed(), folding)
            : hints.keysFor(stage);
    List<KeyRange> missing = needed.equals(KeyRange.NONE) ? List.of() : List.of(needed);
    List<ShardServer> unasked = new ArrayList<>(usable);
    List<List<Candidate>> lists = new ArrayList<>();
    for (int next = 0; ; ) {
      for (; next < received.size(); next++) {
        ReceivedReply each = received.get(next);
        List<Candidate> list = each.reply.candidates.get(stage);
        // Keys that were folded another way cannot be compared with these.
        if (list != null && each.count == count && each.reply.coverage.folding() == folding) {
          unasked.remove(each.server);
          missing = each.reply.coverage.keysFor(stage).subtractFrom(missing);
          lists.add(list);
          truncated |= list.size() >= RoutedLookup.MAX_CANDIDATES;
        }
      }
      List<ShardServer> chosen = missing.isEmpty() ? List.of() : choose(stage, unasked, missing);
      if (chosen.isEmpty()) {
        lacksKeys |= !missing.isEmpty();
        return lists;
      }
      unasked.removeAll(chosen);
      ask(chosen, target(stage.name(), count), count);
    }
  }

  /**
   * Every server has all the phrases, and has usually sent its texts along with an earlier stage.
   */
  private List<List<Candidate>> composed(MatchStage stage, int count, Folding folding) {
    ShardReply reply =
        received.stream()
            .filter(each -> each.count == count && each.reply.candidates.containsKey(stage))
            .map(ReceivedReply::reply)
            .findFirst()
            .orElseGet(() -> askAnyLeft(target(stage.name(), count), count));
    lacksKeys |= reply == null;
    return reply == null || reply.coverage.folding() != folding
        ? List.of()
        : List.of(reply.candidates.getOrDefault(stage, List.of()));
  }

  private boolean mayBeIndexed(MatchKind kind) {
    List<ShardCoverage> known = coverages();
    for (ShardCoverage coverage : known) {
      if (coverage.kinds().contains(kind)) {
        return true;
      }
    }
    return known.isEmpty();
  }

  /**
   * Chooses servers that are believed to cover the missing keys. If there are none, it chooses all
   * that are up, because a shard boundary may have moved and because each server also has the
   * trends and the pins.
   */
  private static List<ShardServer> choose(
      MatchStage stage, List<ShardServer> unasked, List<KeyRange> missing) {
    List<ShardServer> up = new ArrayList<>();
    List<ShardServer> owners = new ArrayList<>();
    List<KeyRange> left = missing;
    for (ShardServer server : unasked) {
      ShardCoverage coverage = server.coverage();
      if (coverage != null) {
        up.add(server);
        if (left.stream().anyMatch(coverage.keysFor(stage)::overlaps)) {
          owners.add(server);
          left = coverage.keysFor(stage).subtractFrom(left);
        }
      }
    }
    return owners.isEmpty() ? up : owners;
  }

  private ShardReply askAny(String target, int count) {
    ShardReply reply = askAnyLeft(target, count);
    if (reply == null) {
      throw noServerAnswers();
    }
    return reply;
  }

  private @Nullable ShardReply askAnyLeft(String target, int count) {
    for (ShardServer server : List.copyOf(usable)) {
      if (server.coverage() != null) {
        int before = received.size();
        ask(List.of(server), target, count);
        if (received.size() > before) {
          return received.get(before).reply;
        }
      }
    }
    return null;
  }

  /** Adds the replies to {@link #received}. */
  private void ask(List<ShardServer> chosen, String target, int count) {
    Map<ShardServer, ShardReply> replies = cluster.scatter(chosen, target);
    usable.removeIf(server -> chosen.contains(server) && !replies.containsKey(server));
    replies.forEach((server, reply) -> received.add(new ReceivedReply(server, count, reply)));
  }

  private List<ShardCoverage> coverages() {
    List<ShardCoverage> known = new ArrayList<>(usable.size());
    for (ShardServer server : usable) {
      ShardCoverage coverage = server.coverage();
      if (coverage != null) {
        known.add(coverage);
      }
    }
    return known;
  }

  private String target(String stage, int count) {
    return Route.CANDIDATES_PATH
        + ("?stage=" + stage)
        + ("&count=" + count)
        + ("&limit=" + request.limit())
        + ("&match=" + MatchKind.format(request.kinds()))
        + ("&context=" + URLEncoder.encode(request.context(), UTF_8))
        + ("&q=" + URLEncoder.encode(request.typed(), UTF_8));
  }

  private static Failure noServerAnswers() {
    return new Failure("no part is answering; try again shortly, or see /v1/status for why");
  }
}
