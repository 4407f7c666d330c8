package dev.prefixmill.job.state;

import dev.prefixmill.error.Failure;
import dev.prefixmill.job.aggregate.CountingPeriod;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.kafka.KafkaOffsets;
import dev.prefixmill.job.runtime.HadoopFolder;
import dev.prefixmill.json.Json;
import dev.prefixmill.json.JsonObject;
import dev.prefixmill.store.CheckedJson;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Which logs one base's counts hold, and how they were counted. It is written after their Parquet
 * files, so counts that have one are whole. docs/reference/counts.md gives its fields.
 *
 * @param now like {@code openFrom}, as in {@link CountingPeriod}
 * @param stats the days and contexts of every log so far
 * @param logs the files that were counted
 * @param offsets how far the topics were counted
 * @param secretFingerprint identifies the {@link UserSecret}; null in format 1, whose hashes are
 *     plain
 * @param archiveBasis stands for all that the archive depends on apart from its votes; null if
 *     there is no archive
 */
public record IngestCheckpoint(
    CountTables tables,
    CountSettings settings,
    long now,
    long openFrom,
    InputStats stats,
    List<CountedLog> logs,
    KafkaOffsets offsets,
    @Nullable String secretFingerprint,
    @Nullable String archiveBasis) {
  static final String FILE = "_ledger.json";

  public void write() {
    tables.removeStrays();
    Map<String, Object> json =
        Json.object("base", tables.folder().name(), "options", settings.toJson());
    json.put("now", now);
    json.put("openFrom", openFrom);
    json.put("partitions", tables.partitions());
    Map<String, Object> files = new LinkedHashMap<>();
    tables
        .files()
        .forEach(
            (table, its) ->
                files.put(table.label(), Json.object("files", its.names(), "bytes", its.bytes())));
    json.put("tables", files);
    if (archiveBasis != null) {
      json.put("archive", archiveBasis);
    }
    json.put("days", stats.days().stream().map(IngestCheckpoint::toJson).toList());
    json.put("contexts", new TreeMap<>(stats.contextNames()));
    json.put("logs", logs.stream().map(CountedLog::toJson).toList());
    json.put("offsets", offsets.next());
    json.put("hasUsers", stats.hasUsers());
    json.put("secret", secretFingerprint);
    tables.folder().writeOwnerOnly(FILE, CheckedJson.write(CountTables.FORMAT, json));
  }

  static IngestCheckpoint read(HadoopFolder folder) {
    String file = folder + "/" + FILE;
    try {
      return CheckedJson.read(
          file,
          folder.read(FILE),
          CountTables.FORMAT,
          json -> fromJson(json, folder),
          what -> new Failure(file + " is damaged: " + what + "; " + CountTables.REMEDY));
    } catch (FileNotFoundException e) {
      throw new Failure(
          file
              + " is missing; if the counts were moved, name their folder with --counts, or else "
              + CountTables.REMEDY,
          e);
    } catch (IOException e) {
      throw folder.cannotRead(FILE, e);
    }
  }

  private static IngestCheckpoint fromJson(JsonObject json, HadoopFolder folder) {
    if (!json.string("base").equals(folder.name())) {
      throw new Failure("it belongs to base " + json.string("base"));
    }
    InputStats stats = new InputStats();
    for (JsonObject day : json.objects("days")) {
      stats.add(
          new InputStats.Day(
              day.integer("rows"),
              day.integer("searches"),
              day.integer("newest"),
              day.flag("hasUsers")));
    }
    integers(json.object("contexts")).forEach(stats::addContext);
    boolean first = json.integer("format") == 1;
    stats.addUsers(
        first ? stats.days().stream().anyMatch(InputStats.Day::hasUsers) : json.flag("hasUsers"));
    return new IngestCheckpoint(
        tables(json, folder),
        CountSettings.fromJson(json.object("options")),
        json.integer("now"),
        json.integer("openFrom"),
        stats,
        json.objects("logs").stream().map(CountedLog::fromJson).toList(),
        new KafkaOffsets(integers(json.object("offsets"))),
        first ? null : json.string("secret"),
        json.has("archive") ? json.string("archive") : null);
  }

  private static CountTables tables(JsonObject json, HadoopFolder folder) {
    int format = (int) json.integer("format");
    if (format < CountTables.FORMAT) {
      return OlderCounts.listedIn(json, folder);
    }
    JsonObject listed = json.object("tables");
    Map<CountTable, TableFiles> files = new EnumMap<>(CountTable.class);
    for (CountTable table : CountTable.values()) {
      if (listed.has(table.label())) {
        JsonObject its = listed.object(table.label());
        files.put(table, new TableFiles(its.strings("files"), its.integer("bytes")));
      }
    }
    return new CountTables(format, folder, (int) json.integer("partitions"), files);
  }

  private static Map<String, Long> integers(JsonObject json) {
    return json.toMap().keySet().stream().collect(Collectors.toMap(name -> name, json::integer));
  }

  private static Map<String, Object> toJson(InputStats.Day day) {
    Map<String, Object> json = Json.object("rows", day.rows(), "searches", day.searches());
    json.putAll(Json.object("newest", day.newest(), "hasUsers", day.hasUsers()));
    return json;
  }
}
