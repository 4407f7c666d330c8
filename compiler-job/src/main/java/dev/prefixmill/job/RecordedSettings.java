package dev.prefixmill.job;

import dev.prefixmill.job.aggregate.Decay;
import dev.prefixmill.store.BaseSettings;
import dev.prefixmill.text.Utf8;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.zip.CRC32C;

/** What a base records for {@link BaseSettings}. It has no path, as a manifest may be public. */
final class RecordedSettings {
  private RecordedSettings() {}

  static Map<String, Object> of(CompileOptions options) {
    Map<String, Object> given = new TreeMap<>(options.reading.given());
    options
        .reading
        .catalogColumns()
        .forEach((role, name) -> given.put("catalog-column " + role, name));
    if (!options.policy.decay().equals(Decay.DEFAULT)) {
      given.put("half-life", options.policy.decay().toString());
    }
    if (options.fixMisspellings != null) {
      given.put("misspellings", options.fixMisspellings ? "fix" : "keep");
    }
    if (!Objects.equals(options.head, CompileOptions.DEFAULT_HEAD)) {
      given.put("head", Objects.toString(options.head, "all"));
    }
    if (options.shards != null) {
      given.put("shards", options.shards.toString());
    }
    if (options.catalog != null) {
      given.put("catalog", "true");
    }
    if (!options.synonyms.isEmpty()) {
      byte[] rules =
          Utf8.bytes(
              options.synonyms.stream()
                  .map(rule -> rule.typed() + " => " + rule.found() + "\n")
                  .collect(Collectors.joining()));
      CRC32C crc = new CRC32C();
      crc.update(rules);
      given.put("synonyms", BaseSettings.describeList(rules.length, (int) crc.getValue()));
    }
    return given;
  }
}
