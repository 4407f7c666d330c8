package dev.prefixmill.job;

import dev.prefixmill.job.catalog.ItemParser;
import dev.prefixmill.job.catalog.Listing;
import dev.prefixmill.job.filter.TextFilter;
import dev.prefixmill.job.ingest.InputStats;
import dev.prefixmill.job.ingest.LogPreview;
import dev.prefixmill.job.ingest.Logs;
import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.ingest.event.ReadContext;
import dev.prefixmill.job.ingest.event.UbiClicks;
import dev.prefixmill.job.ingest.source.SafeText;
import dev.prefixmill.job.runtime.Sessions;
import dev.prefixmill.job.runtime.SparkRuntime;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.Wording;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;

/**
 * Shows how a compile would understand its input, from a sample, and writes nothing. It shows no
 * user's id and no private text.
 */
public final class DryRun {
  private static final int ROWS = 5;
  private static final int TOP_QUERIES = 10;

  private final CompileOptions options;
  private final Supplier<SparkSession> spark;
  private final Consumer<String> out;
  private final Consumer<String> warn;
  private final Configuration hadoop = Sessions.hadoop();

  /** Spark is asked for only if the input needs it. */
  public DryRun(
      CompileOptions options,
      Supplier<SparkRuntime> runtime,
      Consumer<String> out,
      Consumer<String> warn) {
    this.options = options;
    this.spark = () -> runtime.get().session();
    this.out = out;
    this.warn = warn;
  }

  /** Throws where a compile would refuse the input. */
  public void run() {
    if (!options.logs.isEmpty()) {
      showLogs();
    }
    String catalog = options.catalog;
    if (catalog != null) {
      showCatalog(catalog);
    }
    out.accept("Nothing was written.");
  }

  private void showLogs() {
    ReadContext context = new ReadContext(options.reading, System.currentTimeMillis(), false);
    LogPreview<UbiClicks.UbiRecord> preview =
        LogPreview.read(
            Logs.list(hadoop, options.logs),
            options.reading,
            hadoop,
            UbiClicks.parsers(context),
            spark,
            logs -> logs.searches().map(search -> new UbiClicks.UbiRecord("", search, "")));
    List<QueryEvent> events = new ArrayList<>();
    Map<Object, List<UbiClicks.UbiRecord>> byId = new LinkedHashMap<>();
    preview
        .records()
        .forEach(
            record ->
                byId.computeIfAbsent(
                        record.queryId().isEmpty() ? byId.size() : record.queryId(),
                        id -> new ArrayList<>())
                    .add(record));
    byId.values().forEach(records -> events.addAll(UbiClicks.withClicks(records)));
    showReport(preview, preview.report().lines());
    if (preview.whole()) {
      preview.report().check();
    } else {
      preview.report().checkReadable();
    }

    out.accept("The first rows, as understood:");
    Map<String, Integer> users = new HashMap<>();
    events.stream().limit(ROWS).forEach(event -> out.accept("  " + describe(event, users)));
    out.accept("The top queries of these rows, before ageing and cleaning:");
    topQueries(events).forEach(out);
  }

  private void showCatalog(String path) {
    LogPreview<Listing> preview =
        LogPreview.read(
            Logs.list(hadoop, List.of(path)),
            options.reading.forCatalog(),
            hadoop,
            ItemParser::new,
            spark,
            tables -> tables.readFiles(ItemParser::new));
    showReport(preview, preview.report().catalogLines());
    if (preview.whole() && preview.report().rows() > 0) {
      preview.report().checkCatalog();
    }
    out.accept("The first items, as understood:");
    List<Listing> items = Listing.itemsAmong(preview.records());
    items.stream()
        .limit(ROWS)
        .forEach(item -> out.accept("  title " + quote(item.title()) + item.details()));
    long unlisted = preview.records().size() - (long) items.size();
    if (unlisted > 0) {
      out.accept(
          "Left out "
              + Wording.count(unlisted, "row", "rows")
              + " of unpublished items, translations and variants. A compile adds a variant's codes, price and stock to its product.");
    }
  }

  private void showReport(LogPreview<?> preview, List<String> lines) {
    preview.report().warnings().forEach(warn);
    if (!preview.whole()) {
      out.accept("This is a sample from the start of the input.");
    }
    // Spark reports the rows of a part only if it reads all of them.
    lines.stream().skip(preview.report().usable() < preview.records().size() ? 1 : 0).forEach(out);
  }

  private static String describe(QueryEvent event, Map<String, Integer> users) {
    StringJoiner parts = new StringJoiner(", ").add(quote(event.text()));
    if (event.time() != QueryEvent.NO_TIME) {
      parts.add("time " + Instant.ofEpochMilli(event.time()));
    }
    if (event.user() != null) {
      parts.add(
          event.namesUser()
              ? "user #" + users.computeIfAbsent(event.user(), user -> users.size() + 1)
              : "no user");
    }
    parts.add(
        event.pick() == null
            ? "count " + event.count()
            : "a pick at position " + event.pick().position());
    if (event.clicks() != QueryEvent.UNKNOWN) {
      parts.add("clicks " + event.clicks());
    }
    if (event.results() != QueryEvent.UNKNOWN) {
      parts.add("results " + event.results());
    }
    if (event.context() != null) {
      parts.add("context " + quote(event.context()));
    }
    if (event.item() != null) {
      parts.add("item " + quote(event.item()));
    }
    if (event.category() != null) {
      parts.add("category " + quote(event.category()));
    }
    return parts.toString();
  }

  /** Counts a user once a day for a query, as a compile does. */
  private List<String> topQueries(List<QueryEvent> events) {
    Folding folding = options.policy.folding();
    Map<String, Long> votes = new HashMap<>();
    Map<String, String> texts = new HashMap<>();
    Set<List<Object>> voted = new HashSet<>();
    for (QueryEvent event : events) {
      String key = folding.key(event.text());
      String user = event.namesUser() ? event.user() : null;
      if (event.count() > 0
          && event.results() != 0
          && (user == null || voted.add(List.of(key, user, InputStats.dayOf(event.time()))))) {
        votes.merge(key, user == null ? event.count() : 1, Long::sum);
        texts.putIfAbsent(key, event.text());
      }
    }
    TextFilter filter = new TextFilter(options.policy.lists(), folding);
    return texts.entrySet().stream()
        .sorted(
            Comparator.<Map.Entry<String, String>>comparingLong(
                    query -> -votes.getOrDefault(query.getKey(), 0L))
                .thenComparing(Map.Entry::getKey))
        .filter(
            query -> !query.getKey().isEmpty() && filter.allows(query.getValue(), query.getKey()))
        .limit(TOP_QUERIES)
        .map(
            query ->
                String.format(
                    Locale.ROOT, "  %,9d  %s", votes.get(query.getKey()), query.getValue()))
        .toList();
  }

  private static String quote(String text) {
    String quoted = SafeText.quote(text);
    return quoted.isEmpty() ? "(private)" : quoted;
  }
}
