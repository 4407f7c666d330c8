package dev.prefixmill.job.trend;

import dev.prefixmill.job.analysis.Analyzer;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import dev.prefixmill.text.Wording;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The trends of one window, strongest first, in the form in which they are published. */
record Overlay(Version base, Instant windowStart, Instant windowEnd, List<Trend> trends) {
  /** When the window of a published overlay ended, if it was compared with this base. */
  static @Nullable Instant windowEndOf(Manifest overlay, String baseVersion) {
    JsonObject build = JsonObject.of(overlay.build());
    return build.has("base") && build.string("base").equals(baseVersion)
        ? build.time("windowEnd")
        : null;
  }

  Manifest publish(Store store, Duration ttl) {
    Manifest like = base.manifest();
    Analyzer analyzer = Analyzer.of(base);
    VersionBuilder overlay =
        new VersionBuilder(like.folding())
            .kinds(withFilter(like.kinds()))
            .nearDuplicates(like.nearDuplicates())
            .analyzer(analyzer == null ? null : analyzer::analyze)
            .total("", like.contexts().get(0).weight());
    for (Trend trend : trends) {
      overlay.add(trend.context().name(), trend.text(), trend.weight());
      overlay.total(trend.context().name(), trend.context().weight());
    }
    byte[] blocklist = base.attachment(Attachment.BLOCKLIST);
    if (blocklist != null) {
      // It tells a lookup that the overlay needs no filtering while this list is the live one.
      overlay.attach(Attachment.BLOCKLIST, blocklist);
    }
    List<Map<String, Object>> figures = trends.stream().map(Overlay::toJson).toList();
    return overlay
        .attach(Attachment.TRENDS, Utf8.bytes(Json.write(Json.object("trends", figures))))
        .build(
            Json.object(
                "base", like.version(),
                "windowStart", windowStart.toString(),
                "windowEnd", windowEnd.toString()))
        .expiresAt(Instant.now().truncatedTo(ChronoUnit.MILLIS).plus(ttl))
        .publish(store, Layer.OVERLAY);
  }

  private static Map<String, Object> toJson(Trend trend) {
    return Json.object(
        "text", trend.text(),
        "context", trend.context().name(),
        "count", trend.count(),
        "expected", Double.valueOf(Wording.digits(trend.expected(), 4)),
        "lift", Double.valueOf(Wording.digits(trend.lift(), 4)));
  }

  /** The typo filter also lets a prefix lookup pass over the overlay, so it is always built. */
  private static Set<MatchKind> withFilter(Set<MatchKind> kinds) {
    Set<MatchKind> all = EnumSet.of(MatchKind.TYPO);
    all.addAll(kinds);
    return all;
  }
}
