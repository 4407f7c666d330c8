package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.storage.DamageMessages;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.SurfaceForm;
import java.util.Map;
import java.util.function.Function;

/**
 * The fields that the manifests of all layers share. Each manifest is a {@link CheckedJson} file
 * that names its own layer and version, so a manifest that was copied into the wrong folder is
 * refused.
 */
final class ManifestEnvelope {
  static final int FORMAT = 3;
  static final String FILE = "manifest.json";

  private ManifestEnvelope() {}

  static byte[] write(int format, Layer layer, String version, Map<String, Object> body) {
    Map<String, Object> fields = Json.object("layer", layer, "version", version);
    fields.putAll(body);
    return CheckedJson.write(format, fields);
  }

  /** Checks the manifest of a version and hands its fields to {@code body}. */
  static <T> T read(Storage storage, Layer layer, String version, Function<JsonObject, T> body) {
    String folder = layer + "/" + version;
    String file = storage.describe(folder + "/" + FILE);
    byte[] bytes = storage.read(folder + "/" + FILE);
    if (bytes == null) {
      throw DamageMessages.missing(file);
    }
    return CheckedJson.read(
        file,
        bytes,
        FORMAT,
        fields -> body.apply(requireFolder(fields, folder)),
        what -> DamageMessages.in(file, what));
  }

  private static JsonObject requireFolder(JsonObject fields, String folder) {
    String named = fields.string("layer") + "/" + fields.string("version");
    if (!named.equals(folder)) {
      throw new Failure("it belongs to " + SurfaceForm.clean(named));
    }
    return fields;
  }
}
