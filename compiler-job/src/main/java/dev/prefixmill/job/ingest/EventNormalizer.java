package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.PersonalData;
import dev.prefixmill.text.SurfaceForm;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.jspecify.annotations.Nullable;

/** Turns one partition's parsed events into rows of {@link QueryEvents#SCHEMA}. */
final class EventNormalizer extends LookaheadIterator<Row> {
  /** Receives a task's statistics after its last event. */
  interface StatsSink extends Serializable {
    void accept(int task, InputStats stats);
  }

  private final Iterator<QueryEvent> events;
  private final Folding folding;
  private final int task;
  private final @Nullable StatsSink sink;
  private final InputStats stats = new InputStats();
  private final Map<String, String> contextKeys = new HashMap<>();

  EventNormalizer(
      Iterator<QueryEvent> events, Folding folding, int task, @Nullable StatsSink sink) {
    this.events = events;
    this.folding = folding;
    this.task = task;
    this.sink = sink;
  }

  @Override
  protected @Nullable Row fetch() {
    if (!events.hasNext()) {
      if (sink != null) {
        sink.accept(task, stats);
      }
      return null;
    }
    QueryEvent event = events.next();
    String key = folding.key(event.text());
    String context = contextKey(event.context());
    Exclusion excluded = exclusion(event, key);
    if (sink != null) {
      stats.add(event, context.isEmpty() ? null : event.context(), excluded);
    }
    return RowFactory.create(
        event.text(),
        key,
        context,
        event.user() == null ? null : person(key, event.user()),
        event.time() == QueryEvent.NO_TIME ? null : event.time(),
        event.count(),
        Math.max(0, Math.min(event.clicks(), event.count())),
        excluded == null ? null : excluded.name());
  }

  /**
   * One user has a different value under each query, so the counts cannot link one person's
   * queries. The top bit is set, which keeps 0 free to mean nobody.
   */
  private static long person(String key, String user) {
    return Utf8Hash.of(key + '\n' + user) | Long.MIN_VALUE;
  }

  private static @Nullable Exclusion exclusion(QueryEvent event, String key) {
    if (event.results() == 0) {
      return Exclusion.NO_RESULTS;
    }
    if (!SurfaceForm.fits(event.text(), key)) {
      return Exclusion.NO_KEY;
    }
    return isPersonal(event.text(), key) ? Exclusion.PERSONAL_DATA : null;
  }

  /** A context whose name holds personal data is treated as no context. */
  private String contextKey(@Nullable String name) {
    if (name == null) {
      return "";
    }
    String key = contextKeys.get(name);
    if (key == null) {
      key = Folding.WITHOUT_ACCENTS.key(name);
      key = SurfaceForm.fits(name, key) && !isPersonal(name, key) ? key : "";
      if (contextKeys.size() < InputStats.MAX_CONTEXT_NAMES) {
        contextKeys.put(name, key);
      }
    }
    return key;
  }

  private static boolean isPersonal(String text, String key) {
    return PersonalData.foundIn(text) || (!text.equals(key) && PersonalData.foundIn(key));
  }
}
