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
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Turns one partition's parsed events into rows of {@link QueryEvents#SCHEMA}. */
final class EventNormalizer extends LookaheadIterator<InternalRow> {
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
  protected @Nullable InternalRow fetch() {
    if (!events.hasNext()) {
      if (sink != null) {
        stats.finishDay();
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
    UTF8String text = UTF8String.fromString(event.text());
    return new GenericInternalRow(
        new @Nullable Object[] {
          text,
          key.equals(event.text()) ? text : UTF8String.fromString(key),
          UTF8String.fromString(context),
          event.user() == null ? null : person(key, event.user()),
          event.time() == QueryEvent.NO_TIME ? null : event.time(),
          event.count(),
          Math.max(0, Math.min(event.clicks(), event.count())),
          excluded == null ? null : UTF8String.fromString(excluded.name())
        });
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
