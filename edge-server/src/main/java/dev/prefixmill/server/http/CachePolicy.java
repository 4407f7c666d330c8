package dev.prefixmill.server.http;

import dev.prefixmill.error.Failure;
import java.time.Duration;
import java.util.List;

/** How long caches may keep an answer. The header values are built once, not for each request. */
public final class CachePolicy {
  public static final Duration SHORT_MAX_AGE = Duration.ofMinutes(1);
  public static final Duration LONG_MAX_AGE = Duration.ofMinutes(3);
  public static final Duration STALE_WHILE_REVALIDATE = Duration.ofSeconds(30);
  public static final Duration STALE_IF_ERROR = Duration.ofDays(1);

  private static final int SHORT_PREFIX_CHARACTERS = 3;

  /** Spreads the expiry of answers that were cached together, as after a purge. */
  private static final int JITTER_PERCENT = 10;

  private static final Duration MAX_LIFETIME = Duration.ofDays(365);

  public static final CachePolicy DEFAULT =
      of(SHORT_MAX_AGE, LONG_MAX_AGE, STALE_WHILE_REVALIDATE, STALE_IF_ERROR);

  private record Lifetime(long fresh, long stale, long ifError, String header) {
    static Lifetime of(long fresh, long stale, long ifError) {
      // There is no s-maxage, because it would forbid a shared cache to serve stale answers.
      return new Lifetime(
          fresh,
          stale,
          ifError,
          "public, max-age="
              + fresh
              + ", stale-while-revalidate="
              + stale
              + ", stale-if-error="
              + ifError);
    }
  }

  private final Lifetime[] shortPrefixes;
  private final Lifetime[] longPrefixes;

  private CachePolicy(Lifetime[] shortPrefixes, Lifetime[] longPrefixes) {
    this.shortPrefixes = shortPrefixes;
    this.longPrefixes = longPrefixes;
  }

  /** The first age is for prefixes of up to three characters, and the second for longer ones. */
  public static CachePolicy of(
      Duration shortMaxAge,
      Duration longMaxAge,
      Duration staleWhileRevalidate,
      Duration staleIfError) {
    for (Duration time : List.of(shortMaxAge, longMaxAge, staleWhileRevalidate, staleIfError)) {
      if (time.isNegative() || time.compareTo(MAX_LIFETIME) > 0) {
        throw Failure.usage("a cache lifetime is out of range; give one from 0s to 365d");
      }
    }
    long stale = staleWhileRevalidate.toSeconds();
    long ifError = staleIfError.toSeconds();
    return new CachePolicy(
        jittered(shortMaxAge, stale, ifError), jittered(longMaxAge, stale, ifError));
  }

  /**
   * The Cache-Control value. It depends on the text alone, so every replica sends the same, unless
   * the answer would outlast {@link LookupResponse#changesAt}.
   */
  String header(String typed, long changesAt) {
    boolean isShort = typed.codePointCount(0, typed.length()) <= SHORT_PREFIX_CHARACTERS;
    Lifetime[] values = isShort ? shortPrefixes : longPrefixes;
    Lifetime usual = values[Math.floorMod(typed.hashCode(), values.length)];
    long left =
        changesAt == Long.MAX_VALUE
            ? changesAt
            : Math.max(0, (changesAt - System.currentTimeMillis()) / 1000);
    if (left >= usual.fresh + usual.stale) {
      return usual.header;
    }
    long fresh = Math.min(left, usual.fresh);
    return Lifetime.of(fresh, left - fresh, usual.ifError).header;
  }

  private static Lifetime[] jittered(Duration maxAge, long stale, long ifError) {
    Lifetime[] values = new Lifetime[2 * JITTER_PERCENT + 1];
    for (int i = 0; i < values.length; i++) {
      // The empty prefix hashes to 0, and so gets exactly the age that was asked for.
      int percent = i <= JITTER_PERCENT ? i : JITTER_PERCENT - i;
      values[i] =
          Lifetime.of(maxAge.toSeconds() + maxAge.toSeconds() * percent / 100, stale, ifError);
    }
    return values;
  }
}
