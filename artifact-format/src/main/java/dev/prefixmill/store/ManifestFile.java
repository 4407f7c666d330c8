package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.storage.Storage;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.NearDuplicatePolicy;
import dev.prefixmill.text.SurfaceForm;
import dev.prefixmill.text.Utf8;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/**
 * Converts a {@link Manifest} to and from JSON. The manual's page on the store lists the fields.
 */
final class ManifestFile {
  /** A name has no separator and no leading dot, so it cannot point outside its folder. */
  private static final Pattern FILE_NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,127}");

  private static final Pattern CHECKSUM = Pattern.compile("[0-9a-f]{8}");

  private ManifestFile() {}

  static byte[] write(Manifest manifest) {
    List<Object> contexts = new ArrayList<>();
    for (Context context : manifest.contexts()) {
      contexts.add(
          Json.object("key", context.key(), "name", context.name(), "weight", context.weight()));
    }
    List<Object> attachments = new ArrayList<>();
    for (Attachment attachment : manifest.attachments()) {
      attachments.add(file(attachment.file(), attachment.bytes(), attachment.crc32c()));
    }
    Map<String, Object> body = Json.object("createdAt", manifest.createdAt());
    body.put("expiresAt", manifest.expiresAt());
    body.put("keepAccents", manifest.folding().keepsAccents());
    body.put("folding", manifest.fingerprint());
    body.put("match", MatchKind.format(manifest.kinds()));
    body.put("nearDuplicates", manifest.nearDuplicates());
    body.put("contexts", contexts);
    body.put("shards", toJson(manifest.shards()));
    Supplement supplement = manifest.supplement();
    if (!supplement.equals(Supplement.NONE)) {
      body.put(
          "supplement",
          Json.object(
              "phrases",
              toJson(supplement.phrases()),
              "items",
              toJson(supplement.items()),
              "dictionary",
              toJson(supplement.dictionary()),
              "evidence",
              toJson(supplement.evidence()),
              "links",
              toJson(supplement.links()),
              "hidesOffensive",
              supplement.hidesOffensive(),
              "requiresItem",
              supplement.requiresItem()));
    }
    if (supplement.budget() > 0) {
      body.put("budget", supplement.budget());
    }
    Head head = supplement.head();
    if (head != null) {
      body.put("head", Json.object("files", toJson(supplement.headFiles()), "floor", head.floor()));
    }
    body.put("attachments", attachments);
    body.put("build", manifest.build());
    return ManifestEnvelope.write(manifest.format(), manifest.layer(), manifest.version(), body);
  }

  static Manifest read(Storage storage, Layer layer, String version) {
    return ManifestEnvelope.read(
        storage,
        layer,
        version,
        fields ->
            new Manifest(
                (int) fields.integer("format"),
                layer,
                version,
                fields.time("createdAt"),
                fields.has("expiresAt") ? fields.time("expiresAt") : null,
                Folding.of(fields.flag("keepAccents")),
                fields.string("folding"),
                MatchKind.parse(fields.string("match")),
                NearDuplicatePolicy.parse(fields.string("nearDuplicates"))
                    .ignoringOrder(fields.integer("format") == 1),
                contexts(fields),
                shards(fields),
                (fields.has("supplement")
                        ? supplement(fields.object("supplement"))
                        : Supplement.NONE)
                    .with(
                        fields.has("head") ? head(fields.object("head")) : null,
                        fields.has("budget")
                            ? (int) Math.max(0, Math.min(fields.integer("budget"), 1 << 20))
                            : 0),
                attachments(fields),
                fields.object("build").toMap()));
  }

  static String checkedName(String name) {
    if (!FILE_NAME.matcher(name).matches()) {
      throw new Failure(
          "'" + SurfaceForm.clean(name) + "' is not the name of a file in its folder");
    }
    return name;
  }

  private static Map<String, Object> file(String name, long bytes, int crc32c) {
    return Json.object("file", name, "bytes", bytes, "crc32c", CheckedJson.hex(crc32c));
  }

  private static List<Context> contexts(JsonObject fields) {
    List<Context> contexts = new ArrayList<>();
    for (JsonObject context : fields.objects("contexts")) {
      contexts.add(
          new Context(context.string("key"), context.string("name"), context.number("weight")));
    }
    if (contexts.isEmpty() || !contexts.get(0).key().isEmpty()) {
      throw new Failure("its contexts do not start with the global one");
    }
    return contexts;
  }

  private static List<ShardFile> shards(JsonObject fields) {
    List<ShardFile> shards = shardFiles(fields.objects("shards"));
    if (shards.isEmpty()) {
      throw new Failure("it lists no shard");
    }
    return shards;
  }

  private static Supplement supplement(JsonObject fields) {
    return new Supplement(
        shardFiles(fields.objects("phrases")),
        shardFiles(fields.objects("items")),
        shardFiles(fields.objects("dictionary")),
        fields.has("evidence") ? shardFiles(fields.objects("evidence")) : List.of(),
        fields.has("links") ? shardFiles(fields.objects("links")) : List.of(),
        fields.flag("hidesOffensive"),
        fields.flag("requiresItem"),
        null,
        0);
  }

  private static Head head(JsonObject fields) {
    List<ShardFile> files = shardFiles(fields.objects("files"));
    if (files.size() != 1 || fields.number("floor") < 0) {
      throw new Failure("its head is not one file with a floor");
    }
    return new Head(files.get(0), fields.number("floor"));
  }

  private static List<Map<String, Object>> toJson(List<ShardFile> shards) {
    List<Map<String, Object>> list = new ArrayList<>();
    for (ShardFile shard : shards) {
      Map<String, Object> fields = file(shard.file(), shard.bytes(), shard.crc32c());
      fields.put("from", shard.from());
      fields.put("queries", shard.queries());
      list.add(fields);
    }
    return list;
  }

  private static List<ShardFile> shardFiles(List<JsonObject> listed) {
    List<ShardFile> shards = new ArrayList<>();
    String previous = null;
    for (JsonObject shard : listed) {
      String from = shard.string("from");
      if (previous == null ? !from.isEmpty() : Utf8.ORDER.compare(previous, from) > 0) {
        throw new Failure("its shards are not in key order");
      }
      previous = from;
      String name = checkedName(shard.string("file"));
      shards.add(
          new ShardFile(name, from, shard.integer("queries"), shard.integer("bytes"), crc(shard)));
    }
    return shards;
  }

  private static List<Attachment> attachments(JsonObject fields) {
    List<Attachment> attachments = new ArrayList<>();
    for (JsonObject file : fields.objects("attachments")) {
      attachments.add(
          new Attachment(checkedName(file.string("file")), file.integer("bytes"), crc(file)));
    }
    return attachments;
  }

  private static int crc(JsonObject file) {
    String digits = file.string("crc32c");
    if (!CHECKSUM.matcher(digits).matches()) {
      throw new Failure("a checksum in it is not eight hexadecimal digits");
    }
    return HexFormat.fromHexDigits(digits);
  }
}
