package dev.prefixmill.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReplyCacheTest {
  @Test
  void aReplyIsKeptForItsRouteQueryAndVersionsAlone() {
    ReplyCache cache = ReplyCache.forOneOf(1, 100);

    assertThat(ask(cache, "q=Aa", "v1")).isFalse();
    assertThat(ask(cache, "q=Aa", "v1")).isTrue();
    assertThat(cache.get(Route.SUGGEST, "q=BB", "v1")).as("a text with the same hash").isNull();
    assertThat(cache.get(Route.OPENSEARCH, "q=Aa", "v1")).isNull();
    assertThat(ask(cache, "q=Aa", "v2")).isFalse();
    assertThat(cache.hits()).isEqualTo(1);
    assertThat(cache.misses()).isEqualTo(4);
  }

  @Test
  void aLateOrPartialReplyIsNotKept() {
    ReplyCache cache = ReplyCache.forOneOf(1, 100);
    cache.get(Route.SUGGEST, "q=a", "v2");
    cache.put(Route.SUGGEST, "q=a", reply("v1", false));
    cache.put(Route.SUGGEST, "q=a", reply("v2", true));

    assertThat(cache.get(Route.SUGGEST, "q=a", "v2")).isNull();
  }

  @Test
  void textsThatNeverRepeatEvictNothing() {
    ReplyCache cache = ReplyCache.forOneOf(1, 100);
    ask(cache, "q=hot", "v");
    IntStream.range(0, 10_000).forEach(i -> ask(cache, "q=" + i, "v"));

    assertThat(ask(cache, "q=hot", "v")).isTrue();
  }

  @Test
  void aTextThatBecomesPopularEntersAFullCache() {
    ReplyCache cache = ReplyCache.forOneOf(1, 100);
    IntStream.range(0, 10_000).forEach(i -> ask(cache, "q=" + i, "v"));
    IntStream.range(0, 3).forEach(i -> ask(cache, "q=new", "v"));

    assertThat(ask(cache, "q=new", "v")).isTrue();
  }

  @Test
  void itKeepsToItsNumberAndItsBytes() {
    assertThat(kept(ReplyCache.forOneOf(1, 0))).isZero();
    assertThat(kept(ReplyCache.forOneOf(1, 1))).isEqualTo(1);
    assertThat(kept(ReplyCache.forOneOf(1, 100))).isBetween(90L, 100L);
    assertThat(kept(new ReplyCache(100, 25_000))).isBetween(15L, 23L);
  }

  private static long kept(ReplyCache cache) {
    IntStream.range(0, 3000).forEach(i -> ask(cache, "q=" + i / 3, "v"));
    return IntStream.range(0, 1000)
        .filter(i -> cache.get(Route.SUGGEST, "q=" + i, "v") != null)
        .count();
  }

  /** Returns whether it was a hit. */
  private static boolean ask(ReplyCache cache, String query, String versions) {
    boolean hit = cache.get(Route.SUGGEST, query, versions) != null;
    if (!hit) {
      cache.put(Route.SUGGEST, query, reply(versions, false));
    }
    return hit;
  }

  private static Reply reply(String versions, boolean partial) {
    return new Reply(
        new LookupResponse(new byte[1000], versions, Long.MAX_VALUE, false, partial),
        "tag",
        "public");
  }
}
