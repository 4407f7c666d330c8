package dev.prefixmill.job.state;

import dev.prefixmill.job.aggregate.CountPolicy;
import dev.prefixmill.job.aggregate.WordLists;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.Attachment;
import dev.prefixmill.store.Manifest;
import dev.prefixmill.store.Version;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a base's manifest records of how it was compiled, for the commands that come after.
 *
 * @param hasUsers whether any row of the logs named a user
 * @param asTyped whether it carries on from release 1.0.0 without cleaning its queries
 * @param asOf from when age was measured; null if the logs had no times
 * @param until the first moment after the counted rows, strays aside; null likewise
 * @param counts the URI of the folder for the counts, if it is not the store's own
 * @param leftOut what the summary said was left out, which is numbers and reasons alone
 */
public record BuildInfo(
    int minUsers,
    String halfLife,
    boolean asYouType,
    boolean hidesOffensive,
    boolean hasUsers,
    boolean dropsCampaignTags,
    boolean asTyped,
    @Nullable Instant asOf,
    @Nullable Instant until,
    @Nullable String counts,
    List<String> leftOut) {

  public static BuildInfo of(Manifest base) {
    JsonObject build = JsonObject.of(base.build());
    return new BuildInfo(
        build.has("minUsers") ? (int) build.number("minUsers") : CountPolicy.DEFAULT_MIN_USERS,
        build.has("halfLife") ? build.string("halfLife") : "none",
        build.has("asYouType") && build.flag("asYouType"),
        !(build.has("offensive") && build.string("offensive").equals("keep")),
        build.has("hasUsers") && build.flag("hasUsers"),
        build.has("dropsCampaignTags") && build.flag("dropsCampaignTags"),
        base.format() == 1 || (build.has("asTyped") && build.flag("asTyped")),
        build.has("asOf") ? build.time("asOf") : null,
        build.has("until") ? build.time("until") : null,
        build.has("counts") ? build.string("counts") : null,
        build.has("leftOut") ? build.strings("leftOut") : List.of());
  }

  /** The lists that a base was compiled with. */
  public static WordLists listsOf(Version base) {
    return new WordLists(
        base.lines(Attachment.BLOCKLIST),
        base.lines(Attachment.DEMOTE),
        base.lines(Attachment.ALLOWLIST),
        of(base.manifest()).hidesOffensive(),
        codesOf(base));
  }

  public static CatalogCodes codesOf(Version base) {
    return CatalogCodes.fromBytes(base.attachment(Attachment.CODES));
  }

  public Map<String, Object> toJson() {
    Map<String, Object> json = new LinkedHashMap<>();
    json.put("minUsers", minUsers);
    json.put("halfLife", halfLife);
    json.put("asYouType", asYouType);
    json.put("offensive", hidesOffensive ? "hide" : "keep");
    json.put("hasUsers", hasUsers);
    json.put("dropsCampaignTags", dropsCampaignTags);
    if (asTyped) {
      json.put("asTyped", true);
    }
    if (asOf != null) {
      json.put("asOf", asOf.toString());
    }
    if (until != null) {
      json.put("until", until.toString());
    }
    if (counts != null) {
      json.put("counts", counts);
    }
    json.put("leftOut", leftOut);
    return json;
  }
}
