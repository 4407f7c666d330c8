package dev.prefixmill.job.state;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.job.ingest.detect.ReadOptions;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The options that are worked into the counts, and so limit what a later night may change.
 *
 * @param folding the fingerprint of the folding that made the keys
 * @param reading from {@link ReadOptions#given}
 */
public record CountSettings(
    String folding,
    boolean keepAccents,
    Decay decay,
    boolean asYouType,
    int minUsers,
    Map<String, Object> reading) {

  public static CountSettings of(CountPolicy policy, ReadOptions reading) {
    return new CountSettings(
        policy.folding().fingerprint(),
        policy.folding().keepsAccents(),
        policy.decay(),
        policy.asYouType(),
        policy.minUsers(),
        reading.given());
  }

  /** Why searches counted under other settings cannot be added to these; null if they can. */
  @Nullable String conflictWith(CountSettings next) {
    if (!decay.equals(next.decay)) {
      return "--half-life has changed from " + decay;
    }
    if (keepAccents != next.keepAccents) {
      return "--keep-accents has changed";
    }
    if (asYouType != next.asYouType) {
      return "--as-you-type has changed";
    }
    if (!folding.equals(next.folding)) {
      return "the release of Prefixmill or ICU4J has changed, and folds text differently";
    }
    return next.minUsers > Math.max(minUsers, CountPolicy.SPELLING_QUORUM)
        ? "--min-users was raised from " + minUsers
        : null;
  }

  Map<String, Object> toJson() {
    Map<String, Object> json = Json.object("folding", folding, "keepAccents", keepAccents);
    json.put("fastHalfLife", decay.fast());
    json.put("slowHalfLife", decay.slow());
    json.put("asYouType", asYouType);
    json.put("minUsers", minUsers);
    json.put("reading", reading);
    return json;
  }

  static CountSettings fromJson(JsonObject json) {
    return new CountSettings(
        json.string("folding"),
        json.flag("keepAccents"),
        new Decay(json.integer("fastHalfLife"), json.integer("slowHalfLife")),
        json.flag("asYouType"),
        (int) json.integer("minUsers"),
        json.object("reading").toMap());
  }
}
