package dev.prefixmill.job.ingest.format.engine;

import dev.prefixmill.job.ingest.format.RawRow;
import dev.prefixmill.job.ingest.format.SkipReason;
import dev.prefixmill.job.ingest.format.document.JsonRecordParser;
import dev.prefixmill.job.ingest.format.text.LineParser;
import dev.prefixmill.job.ingest.value.TimeParser;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Picks the searches out of the slow log of Elasticsearch or OpenSearch, as text or as JSON. A
 * search is logged by each shard that it asks, and by OpenSearch's request slow log as a whole, so
 * the parser remembers the latest ones. Copies in other files are found later, by their shards.
 *
 * <pre>
 * [time][WARN][i.s.s.query] [node] [index][0] took[..], total_hits[3 hits], total_shards[1], source[{..}]
 * [time][WARN][c.s.r.slowlog] [node] took[..], phase_took_millis[{..}], total_hits[3 hits], source[{..}]
 * </pre>
 */
public final class SlowLogParser implements LineParser {
  public static final Pattern SIGN =
      Pattern.compile(
          "^\\[.*took_millis\\[\\d+].* source\\[|^\\{.*(?:index_search_slowlog|index\\.search\\.slowlog|\"i\\.s\\.s\\.|search_request_slowlog|\"c\\.s\\.r\\.slowlog)");

  /** The cell that names the index and the shard. It follows the cells that have headings. */
  public static final int SHARD = 3;

  /** The lines of one search are at most this far apart. */
  public static final long SAME_SEARCH_MILLIS = 2000;

  private static final Pattern TEXT =
      Pattern.compile("\\[([^]]+)]\\[[^]]*]\\[([^]]*)].*?(\\[[^]]*]\\[\\d+])? took\\[");
  private static final Pattern REQUEST_LOGGER =
      Pattern.compile("(?i)c\\.s\\.r\\.slowlog|search\\.?request\\.?slowlog");

  /** Stands for the shard in an entry of the request slow log. */
  private static final String ALL_SHARDS = "all";

  private static final Pattern HITS = Pattern.compile("total_hits\\[(\\d+)");
  private static final Pattern SHARDS = Pattern.compile("total_shards\\[(\\d+)");
  private static final String ECS = "elasticsearch.slowlog.";
  private static final int REMEMBERED = 256;

  /** Each part of an entry under its name in release 7, and then in release 8. */
  private final JsonRecordParser json =
      JsonRecordParser.ofFields(
          List.of(
              "timestamp",
              "@timestamp",
              "component",
              "log.logger",
              "message",
              ECS + "message",
              "total_hits",
              ECS + "total_hits",
              "total_shards",
              ECS + "total_shards",
              "source",
              ECS + "source"));

  private record SlowEntry(
      String time, String logger, String shard, String hits, String shards, String source) {
    /** One shard's finding nothing does not show that the search did. */
    String results() {
      return hits.equals("0") && !shards.equals("1") && !shard.equals(ALL_SHARDS) ? "" : hits;
    }
  }

  private record Search(long time, Set<String> shards) {}

  private final TimeParser times = TimeParser.usual();
  private final LinkedHashMap<String, Search> recent = new LinkedHashMap<>();

  @Override
  public void parse(byte[] bytes, int from, int to, RawRow row) {
    SlowEntry entry =
        bytes[from] == '{' ? fromJson(bytes, from, to, row) : fromText(row.decode(bytes, from, to));
    row.clear();
    if (entry == null) {
      row.skip(SkipReason.NOT_A_SEARCH);
    } else if (entry.logger.strip().endsWith("fetch") || isAnotherShards(entry)) {
      row.skip(SkipReason.INTERNAL_REQUEST);
    } else if (QueryDsl.addText(entry.source, row)) {
      row.add(entry.time);
      row.add(entry.results());
      row.add(entry.shard);
    }
  }

  private @Nullable SlowEntry fromJson(byte[] bytes, int from, int to, RawRow row) {
    json.parse(bytes, from, to, row);
    IntFunction<String> part = number -> row.cell(2 * number) + row.cell(2 * number + 1);
    return row.skipReason() != null || part.apply(5).isEmpty()
        ? null
        : new SlowEntry(
            row.isEmpty(0) ? row.cell(1) : row.cell(0),
            part.apply(1),
            REQUEST_LOGGER.matcher(part.apply(1)).find() ? ALL_SHARDS : part.apply(2),
            part.apply(3).replaceFirst("\\D.*", ""),
            part.apply(4),
            part.apply(5));
  }

  private static @Nullable SlowEntry fromText(String line) {
    int source = line.indexOf(" source[");
    String start = line.substring(0, Math.max(0, Math.min(source, 2000)));
    Matcher parts = TEXT.matcher(start);
    // The slow log of indexing names no shard either, but it has no phases.
    return !parts.lookingAt() || (parts.group(3) == null && !start.contains("phase_took"))
        ? null
        : new SlowEntry(
            parts.group(1),
            parts.group(2),
            Objects.requireNonNullElse(parts.group(3), ALL_SHARDS),
            number(HITS, start),
            number(SHARDS, start),
            line.substring(source + " source[".length()));
  }

  private static String number(Pattern pattern, String text) {
    Matcher found = pattern.matcher(text);
    return found.find() ? found.group(1) : "";
  }

  private boolean isAnotherShards(SlowEntry entry) {
    long time = times.parse(entry.time);
    // A shard's line ends in a comma, and the request's line does not.
    String request = StringUtils.stripEnd(StringUtils.left(entry.source, 4000), ", ");
    Search known = recent.get(request);
    if (known != null
        && !entry.shards.equals("1")
        && Math.abs(time - known.time) <= SAME_SEARCH_MILLIS
        && known.shards.add(entry.shard)) {
      return true;
    }
    recent.remove(request);
    recent.put(request, new Search(time, new HashSet<>(Set.of(entry.shard))));
    if (recent.size() > REMEMBERED) {
      recent.remove(recent.keySet().iterator().next());
    }
    return false;
  }
}
