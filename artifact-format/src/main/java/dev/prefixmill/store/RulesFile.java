package dev.prefixmill.store;

import dev.prefixmill.json.Json;
import dev.prefixmill.store.storage.Storage;
import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** Converts {@link Rules} to and from the manifest that is the only file of their version. */
final class RulesFile {
  /** Rules keep the first format, so that a server of any release obeys a new block. */
  private static final int FORMAT = 1;

  private RulesFile() {}

  static byte[] write(String version, Rules rules) {
    Instant now = Instant.now().truncatedTo(ChronoUnit.MILLIS);
    return ManifestEnvelope.write(
        FORMAT,
        Layer.RULES,
        version,
        Json.object("createdAt", now, "blocks", rules.blocks(), "pins", rules.pins()));
  }

  static Rules read(Storage storage, String version) {
    return ManifestEnvelope.read(
        storage,
        Layer.RULES,
        version,
        fields -> new Rules(version, fields.strings("blocks"), fields.strings("pins")));
  }
}
