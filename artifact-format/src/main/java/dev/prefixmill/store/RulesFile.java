package dev.prefixmill.store;

import dev.prefixmill.error.Failure;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.storage.Storage;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Converts {@link Rules} to and from the manifest that is the only file of their version. Earlier
 * releases read only {@code blocks} and {@code pins}, so those hold just what they can obey.
 */
final class RulesFile {
  /** Rules keep the first format, so that a server of any release obeys a new block. */
  private static final int FORMAT = 1;

  private RulesFile() {}

  static byte[] write(String version, Rules rules) {
    List<Block> texts = rules.blocked().stream().filter(block -> !block.isItem()).toList();
    Map<String, String> notes = new LinkedHashMap<>();
    texts.stream()
        .filter(block -> !block.note().isEmpty())
        .forEach(block -> notes.put(block.text(), block.note()));
    Map<String, Object> fields =
        Json.object("createdAt", Instant.now().truncatedTo(ChronoUnit.MILLIS));
    fields.put("blocks", rules.blocks());
    fields.put("pins", rules.pinned().stream().filter(Pin::isPlain).map(Pin::text).toList());
    fields.put("blockTimes", texts.stream().map(Block::madeAt).toList());
    fields.put("blockNotes", notes);
    fields.put(
        "items",
        rules.blocked().stream()
            .filter(Block::isItem)
            .map(
                item ->
                    Json.object("id", item.text(), "note", item.note(), "madeAt", item.madeAt()))
            .toList());
    fields.put("allPins", rules.pinned().stream().map(RulesFile::toJson).toList());
    return ManifestEnvelope.write(FORMAT, Layer.RULES, version, fields);
  }

  static Rules read(Storage storage, String version) {
    return ManifestEnvelope.read(
        storage,
        Layer.RULES,
        version,
        fields ->
            fields.has("allPins")
                ? new Rules(
                    version,
                    blocks(fields),
                    fields.objects("allPins").stream().map(RulesFile::pin).toList())
                : Rules.plain(version, fields.strings("blocks"), fields.strings("pins")));
  }

  private static List<Block> blocks(JsonObject fields) {
    List<String> texts = fields.strings("blocks");
    List<Long> times = fields.integers("blockTimes");
    JsonObject notes = fields.object("blockNotes");
    if (times.size() != texts.size()) {
      throw new Failure("it does not have a time for each block");
    }
    List<Block> blocks = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      String text = texts.get(i);
      blocks.add(new Block(text, false, notes.has(text) ? notes.string(text) : "", times.get(i)));
    }
    for (JsonObject item : fields.objects("items")) {
      blocks.add(new Block(item.string("id"), true, item.string("note"), item.integer("madeAt")));
    }
    return blocks;
  }

  private static Map<String, Object> toJson(Pin pin) {
    Map<String, Object> fields =
        Json.object("text", pin.text(), "url", pin.url(), "when", pin.when());
    fields.putAll(Json.object("context", pin.context(), "from", pin.from(), "until", pin.until()));
    fields.putAll(Json.object("note", pin.note(), "madeAt", pin.madeAt()));
    return fields;
  }

  private static Pin pin(JsonObject fields) {
    return new Pin(
        fields.string("text"),
        fields.string("url"),
        fields.strings("when"),
        fields.string("context"),
        fields.has("from") ? fields.time("from") : null,
        fields.has("until") ? fields.time("until") : null,
        fields.string("note"),
        fields.integer("madeAt"));
  }
}
