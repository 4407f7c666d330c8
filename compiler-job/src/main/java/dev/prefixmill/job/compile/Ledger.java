package dev.prefixmill.job.compile;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.count.Census;
import dev.prefixmill.job.count.Counts;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.CheckedJson;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What one base's counts hold, and how they were made. It is written after their Parquet files.
 * docs/reference/counts.md gives the fields.
 *
 * @param now and {@code openFrom}: see {@link dev.prefixmill.job.count.Period}
 * @param census of every log so far
 * @param logs the files that were counted
 * @param offsets how far topics were counted
 */
record Ledger(
    Counts counts,
    Recipe recipe,
    long now,
    long openFrom,
    Census census,
    List<CountedLog> logs,
    KafkaOffsets offsets) {
  static final String FILE = "_ledger.json";

  /**
   * Of the ledger and its Parquet files together. Servers read neither, so it is not the store's.
   */
  private static final int FORMAT = 1;

  void write() {
    Map<String, Object> json =
        Json.object("base", counts.folder().name(), "options", recipe.toJson());
    json.put("now", now);
    json.put("openFrom", openFrom);
    json.put("parts", counts.parts().stream().map(Ledger::toJson).toList());
    json.put("days", census.days().stream().map(Ledger::toJson).toList());
    json.put("contexts", new TreeMap<>(census.contextNames()));
    json.put("logs", logs.stream().map(CountedLog::toJson).toList());
    json.put("offsets", offsets.next());
    counts.folder().write(FILE, CheckedJson.write(FORMAT, json));
  }

  static Ledger read(HadoopFolder folder) {
    String file = folder + "/" + FILE;
    try {
      return CheckedJson.read(
          file,
          folder.read(FILE),
          FORMAT,
          json -> fromJson(json, folder),
          what -> new Failure(file + " is damaged: " + what + "; " + Counts.REMEDY));
    } catch (FileNotFoundException e) {
      throw new Failure(
          file
              + " is missing; if the counts were moved, name their folder with --counts, or else "
              + Counts.REMEDY,
          e);
    } catch (IOException e) {
      throw folder.cannotRead(FILE, e);
    }
  }

  private static Ledger fromJson(JsonObject json, HadoopFolder folder) {
    if (!json.string("base").equals(folder.name())) {
      throw new Failure("it belongs to base " + json.string("base"));
    }
    Census census = new Census();
    for (JsonObject day : json.objects("days")) {
      census.add(
          new Census.Day(
              day.integer("rows"),
              day.integer("searches"),
              day.integer("newest"),
              day.flag("hasUsers")));
    }
    JsonObject contexts = json.object("contexts");
    contexts.toMap().keySet().forEach(name -> census.addContext(name, contexts.integer(name)));
    JsonObject offsets = json.object("offsets");
    Map<String, Long> next = new TreeMap<>();
    offsets.toMap().keySet().forEach(key -> next.put(key, offsets.integer(key)));
    return new Ledger(
        new Counts(folder, json.objects("parts").stream().map(Ledger::part).toList()),
        Recipe.fromJson(json.object("options")),
        json.integer("now"),
        json.integer("openFrom"),
        census,
        json.objects("logs").stream().map(CountedLog::fromJson).toList(),
        new KafkaOffsets(next));
  }

  private static Counts.Part part(JsonObject json) {
    return new Counts.Part(
        json.string("queries"),
        json.has("votes") ? json.string("votes") : null,
        json.integer("bytes"));
  }

  private static Map<String, Object> toJson(Counts.Part part) {
    return Json.object("queries", part.queries(), "votes", part.votes(), "bytes", part.bytes());
  }

  private static Map<String, Object> toJson(Census.Day day) {
    Map<String, Object> json = Json.object("rows", day.rows(), "searches", day.searches());
    json.putAll(Json.object("newest", day.newest(), "hasUsers", day.hasUsers()));
    return json;
  }
}
