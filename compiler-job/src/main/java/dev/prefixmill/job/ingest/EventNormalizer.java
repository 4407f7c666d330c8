package dev.prefixmill.job.ingest;

import dev.prefixmill.job.ingest.event.QueryEvent;
import dev.prefixmill.job.privacy.CatalogCodes;
import dev.prefixmill.job.privacy.PrivateText;
import dev.prefixmill.job.privacy.UserHasher;
import dev.prefixmill.job.runtime.LookaheadIterator;
import dev.prefixmill.text.Folding;
import dev.prefixmill.text.SurfaceForm;
import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Deque;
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

  /** What depends on a text alone. */
  private record Folded(
      String text,
      String key,
      UTF8String textBytes,
      UTF8String keyBytes,
      @Nullable Exclusion excluded) {}

  private static final int RECENT_TEXTS = 256;

  /**
   * The hottest queries are much of a log, and are folded and checked once in a while, not in every
   * row.
   */
  private final @Nullable Folded[] recent = new Folded[RECENT_TEXTS];

  private final Iterator<QueryEvent> events;
  private final Folding folding;
  private final UserHasher hasher;
  private final CatalogCodes codes;
  private final int task;
  private final @Nullable StatsSink sink;
  private final InputStats stats = new InputStats();
  private final Map<String, String> contextKeys = new HashMap<>();
  private final Deque<InternalRow> waiting = new ArrayDeque<>();

  EventNormalizer(
      Iterator<QueryEvent> events,
      Folding folding,
      UserHasher hasher,
      CatalogCodes codes,
      int task,
      @Nullable StatsSink sink) {
    this.events = events;
    this.folding = folding;
    this.hasher = hasher;
    this.codes = codes;
    this.task = task;
    this.sink = sink;
  }

  @Override
  protected @Nullable InternalRow fetch() {
    while (waiting.isEmpty() && events.hasNext()) {
      InternalRow search = normalize(events.next());
      if (search != null) {
        return search;
      }
    }
    if (waiting.isEmpty() && sink != null) {
      stats.finishDay();
      sink.accept(task, stats);
    }
    return waiting.poll();
  }

  /** Returns the row of the search, if the event is one, and leaves those of its click waiting. */
  private @Nullable InternalRow normalize(QueryEvent event) {
    Folded query = fold(event.text());
    String context = contextKey(event.context());
    Exclusion excluded = event.results() == 0 ? Exclusion.NO_RESULTS : query.excluded();
    if (sink != null) {
      if (event.count() > 0) {
        stats.add(event, context.isEmpty() ? null : event.context(), excluded);
      }
      if (query.excluded() == null && event.pick() != null) {
        addEvidence(QueryEvents.PICK_PREFIX + query.key(), event.pick().toString(), "", event, 1);
      } else if (query.excluded() == null && event.results() == 0 && event.count() > 0) {
        addEvidence(
            QueryEvents.NO_RESULTS_PREFIX + query.key(), query.text(), "", event, event.count());
      }
      String category = excluded == null && event.count() > 0 ? event.category() : null;
      if (category != null && fold(category).excluded() == null) {
        addEvidence(
            QueryEvents.CATEGORY_PREFIX + query.key() + '\t' + CategoryNames.key(category),
            category,
            "",
            event,
            event.count());
      }
      long clicks =
          event.clicks() == QueryEvent.UNKNOWN
              ? event.count()
              : Math.min(event.clicks(), Math.max(1, event.count()));
      if (event.item() != null && clicks > 0) {
        addClick(QueryEvents.ITEM_PREFIX + event.item(), context, event, clicks);
        if (excluded == null) {
          addClick(QueryEvents.CLICK_PREFIX + query.key() + '\t' + event.item(), "", event, clicks);
        }
      }
    }
    return event.count() == 0 ? null : row(query, context, event, event.count(), excluded);
  }

  private void addClick(String key, String context, QueryEvent event, long clicks) {
    addEvidence(key, key, context, event, clicks);
  }

  private void addEvidence(String key, String text, String context, QueryEvent event, long count) {
    waiting.add(
        row(
            new Folded(text, key, UTF8String.fromString(text), UTF8String.fromString(key), null),
            context,
            event,
            count,
            null));
  }

  private InternalRow row(
      Folded query, String context, QueryEvent event, long count, @Nullable Exclusion excluded) {
    String user = event.user();
    long person = user == null ? 0 : person(query.key(), user);
    return new GenericInternalRow(
        new @Nullable Object[] {
          query.textBytes(),
          query.keyBytes(),
          context.isEmpty() ? UTF8String.EMPTY_UTF8 : UTF8String.fromString(context),
          user == null ? null : person,
          event.time() == QueryEvent.NO_TIME ? null : event.time(),
          count,
          Math.max(0, Math.min(event.clicks(), count)),
          excluded == null ? null : UTF8String.fromString(excluded.name()),
          user != null && person < 0 ? hasher.mask((int) Utf8Hash.of(user), person) : null
        });
  }

  /**
   * One user has a different value under each query, so the counts alone cannot link one person's
   * queries.
   */
  private long person(String key, String user) {
    return user.equals(QueryEvent.UNNAMED)
        ? QueryEvents.UNNAMED
        : hasher.keyed(Utf8Hash.of(key + '\n' + user) | Long.MIN_VALUE);
  }

  private Folded fold(String text) {
    int slot = text.hashCode() & (RECENT_TEXTS - 1);
    Folded known = recent[slot];
    if (known == null || !known.text().equals(text)) {
      String key = folding.key(text);
      UTF8String bytes = UTF8String.fromString(text);
      known =
          new Folded(
              text,
              key,
              bytes,
              key.equals(text) ? bytes : UTF8String.fromString(key),
              exclusion(text, key));
      recent[slot] = known;
    }
    return known;
  }

  private @Nullable Exclusion exclusion(String text, String key) {
    if (!SurfaceForm.fits(text, key)) {
      return Exclusion.NO_KEY;
    }
    PrivateText found = codes.privateIn(text, key);
    return found == null
        ? null
        : found == PrivateText.SECRET ? Exclusion.SECRET : Exclusion.PERSONAL_DATA;
  }

  /** A context whose name is private is treated as no context. */
  private String contextKey(@Nullable String name) {
    if (name == null) {
      return "";
    }
    String key = contextKeys.get(name);
    if (key == null) {
      key = Folding.WITHOUT_ACCENTS.key(name);
      key = SurfaceForm.fits(name, key) && PrivateText.in(name, key) == null ? key : "";
      if (contextKeys.size() < InputStats.MAX_CONTEXT_NAMES) {
        contextKeys.put(name, key);
      }
    }
    return key;
  }
}
