package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.text.SurfaceForm;
import java.util.Map;
import java.util.function.Function;

/** What the manifests of all layers share: they are {@link CheckedJson} that names its version. */
final class ManifestEnvelope {
  static final int FORMAT = 1;
  static final String FILE = "manifest.json";

  private ManifestEnvelope() {}

  static byte[] write(Layer layer, String version, Map<String, Object> body) {
    Map<String, Object> fields = Json.object("layer", layer, "version", version);
    fields.putAll(body);
    return CheckedJson.write(FORMAT, fields);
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
        fields -> body.apply(belonging(fields, folder)),
        what -> DamageMessages.in(file, what));
  }

  private static JsonObject belonging(JsonObject fields, String folder) {
    String named = fields.string("layer") + "/" + fields.string("version");
    if (!named.equals(folder)) {
      throw new Failure("it belongs to " + SurfaceForm.clean(named));
    }
    return fields;
  }
}
