package dev.prefixmill.store;

import dev.prefixmill.json.JsonObject;
import dev.prefixmill.text.MatchKind;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The options that a base was compiled with, by their long names. One that is off or unset is
 * absent.
 */
public final class BaseSettings {
  /** The field of {@link Manifest#build} with those that the manifest does not have elsewhere. */
  public static final String FIELD = "settings";

  /** A setting in two bases. */
  public record Change(String name, @Nullable String before, @Nullable String after) {
    @Override
    public String toString() {
      return "--"
          + name
          + ": "
          + Objects.toString(before, "not given")
          + " -> "
          + Objects.toString(after, "not given");
    }
  }

  private static final Map<String, String> LISTS =
      Map.of(
          "blocklist",
          Attachment.BLOCKLIST,
          "demote",
          Attachment.DEMOTE,
          "allowlist",
          Attachment.ALLOWLIST);
  private static final Map<String, String> IN_BUILD =
      Map.of("min-users", "minUsers", "offensive", "offensive", "as-you-type", "asYouType");

  private BaseSettings() {}

  public static SortedMap<String, String> of(Manifest base) {
    SortedMap<String, String> settings = new TreeMap<>();
    settings.put("match", MatchKind.format(base.kinds()));
    settings.put("near-duplicates", base.nearDuplicates().toString());
    settings.put("keep-accents", Boolean.toString(base.folding().keepsAccents()));
    settings.put("require-item", Boolean.toString(base.supplement().requiresItem()));
    IN_BUILD.forEach(
        (name, field) -> settings.put(name, Objects.toString(base.build().get(field), "false")));
    settings.values().removeIf("false"::equals);
    LISTS.forEach(
        (name, file) -> {
          Attachment list = base.attachment(file);
          if (list != null) {
            settings.put(name, describeList(list.bytes(), list.crc32c()));
          }
        });
    if (base.build().containsKey(FIELD)) {
      JsonObject.of(base.build().get(FIELD))
          .toMap()
          .forEach((name, value) -> settings.put(name, String.valueOf(value)));
    }
    return settings;
  }

  /** A base of an earlier release recorded fewer settings, and only those are compared. */
  public static List<Change> changes(Manifest before, Manifest after) {
    SortedMap<String, String> old = of(before);
    SortedMap<String, String> now = of(after);
    TreeSet<String> names = new TreeSet<>(old.keySet());
    names.addAll(now.keySet());
    if (!before.build().containsKey(FIELD) && after.build().containsKey(FIELD)) {
      names.removeAll(JsonObject.of(after.build().get(FIELD)).toMap().keySet());
    }
    return names.stream()
        .map(name -> new Change(name, old.get(name), now.get(name)))
        .filter(change -> !Objects.equals(change.before, change.after))
        .toList();
  }

  public static String describeList(long bytes, int crc32c) {
    return bytes + " bytes, checksum " + CheckedJson.hex(crc32c);
  }
}
