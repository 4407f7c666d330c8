package dev.prefixmill.server.scattergather;

import dev.prefixmill.server.http.LookupResponse;
import dev.prefixmill.server.http.Route;
import dev.prefixmill.suggest.JsonReplyWriter;
import dev.prefixmill.suggest.LookupResult;
import dev.prefixmill.suggest.RoutedLookup;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.suggest.rank.Gap;
import dev.prefixmill.suggest.rank.Proposals;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finishes a lookup that the first shard server could not answer by itself. Its proposals say which
 * keys it lacked. The servers that hold those are asked once each, and {@link RoutedLookup}
 * collects the top k. A server is asked again only if near-duplicates have used up all that it
 * proposed.
 *
 * <p>A server may swap versions at any moment, so its last known {@link ShardCoverage} only decides
 * which servers to ask. The coverage in the replies decides whether the answer is complete.
 */
final class ScatterGather {
  private record Received(ShardCoverage coverage, Proposals proposals) {}

  private final ShardCluster cluster;
  private final Route route;
  private final LookupRequest request;
  private final ShardCoverage settings;
  private final String items;
  private final List<ShardServer> unasked;
  private final Map<ShardServer, Received> received = new LinkedHashMap<>();

  /** Set once a server has had all that the lookup needs. */
  private @Nullable LookupResponse whole;

  private int depth;

  /** Takes the servers that have not failed during this lookup, and the first one's answer. */
  ScatterGather(
      ShardCluster cluster,
      Route route,
      LookupRequest request,
      List<ShardServer> usable,
      ShardServer first,
      ShardCoverage coverage,
      ShardReply.Answer answer) {
    this.cluster = cluster;
    this.route = route;
    this.request = request;
    settings = coverage;
    items = Utf8.string(answer.text, 0, answer.text.length);
    unasked = new ArrayList<>(usable);
    unasked.remove(first);
    depth = RoutedLookup.depthFor(request.limit());
    take(first, coverage, answer);
  }

  LookupResponse respond(RoutedLookup router, JsonReplyWriter reply) {
    while (whole == null) {
      LookupResult list =
          router.collect(
              request,
              settings.folding(),
              settings.nearDuplicates(),
              received.values().stream().map(Received::proposals).toList());
      List<KeyRange> missing = List.of();
      List<ShardServer> chosen = List.of();
      for (int i = 0; i < router.gaps().size() && chosen.isEmpty(); i++) {
        List<KeyRange> keys = unsearched(router.gaps().get(i));
        missing = keys.isEmpty() ? missing : keys;
        chosen = keys.isEmpty() ? chosen : holdersOf(keys);
      }
      if (chosen.isEmpty() && router.ranOut() && depth < RoutedLookup.MAX_DEPTH) {
        depth = Math.min(4 * depth, RoutedLookup.MAX_DEPTH);
        chosen = cutShort();
      }
      if (chosen.isEmpty()) {
        boolean partial = !missing.isEmpty() || router.ranOut();
        long changesAt =
            received.values().stream()
                .mapToLong(each -> each.coverage.changesAt())
                .min()
                .orElse(Long.MAX_VALUE);
        return LookupResponse.of(
            route,
            request,
            list,
            items.isEmpty() ? null : items,
            reply,
            versions(),
            changesAt,
            partial);
      }
      ask(chosen);
    }
    return whole;
  }

  private List<KeyRange> unsearched(Gap gap) {
    List<KeyRange> keys = List.of(KeyRange.startingWith(gap.start()));
    for (Received each : received.values()) {
      keys = each.coverage.keys().subtractFrom(keys);
    }
    return keys;
  }

  /**
   * Chooses servers that are believed to hold some keys. If there are none, it chooses all that are
   * up, because a shard boundary may have moved.
   */
  private List<ShardServer> holdersOf(List<KeyRange> keys) {
    List<ShardServer> up = new ArrayList<>();
    List<ShardServer> holders = new ArrayList<>();
    List<KeyRange> left = keys;
    for (ShardServer server : unasked) {
      ShardCoverage coverage = server.coverage();
      if (coverage != null) {
        up.add(server);
        if (left.stream().anyMatch(coverage.keys()::overlaps)) {
          holders.add(server);
          left = coverage.keys().subtractFrom(left);
        }
      }
    }
    return holders.isEmpty() ? up : holders;
  }

  /** One that has failed meanwhile is down, so none can make the lookup time out twice. */
  private List<ShardServer> cutShort() {
    return received.entrySet().stream()
        .filter(each -> each.getValue().proposals.isCut() && each.getKey().coverage() != null)
        .map(Map.Entry::getKey)
        .toList();
  }

  private void ask(List<ShardServer> chosen) {
    unasked.removeAll(chosen);
    cluster
        .scatter(chosen, ForwardedLookups.target(route, request, depth))
        .forEach(
            (server, reply) ->
                reply.answers.forEach(answer -> take(server, reply.coverage, answer)));
  }

  /** Keys that were folded another way cannot be compared with the first server's. */
  private void take(ShardServer server, ShardCoverage coverage, ShardReply.Answer answer) {
    if (answer.proposals == null) {
      whole = answer.asWhole(coverage);
    } else if (coverage.folding() == settings.folding()) {
      received.put(server, new Received(coverage, answer.proposals));
    }
  }

  /** Names each version that answered. During a swap, a layer may have two. */
  private String versions() {
    List<String> distinct =
        received.values().stream().map(each -> each.coverage.versions()).distinct().toList();
    if (distinct.size() == 1) {
      return distinct.get(0);
    }
    Set<String> versions = new TreeSet<>();
    distinct.forEach(each -> versions.addAll(List.of(each.split(", ", -1))));
    return String.join(", ", versions);
  }
}
