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
      @Nullable UTF8String spelling,
      UTF8String keyBytes,
      @Nullable Exclusion excluded) {
    Folded spelled(String other) {
      return new Folded(
          other, key, other.equals(key) ? null : UTF8String.fromString(other), keyBytes, excluded);
    }
  }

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
  private final StatsSink sink;
  private final InputStats stats = new InputStats();
  private final Map<String, String> contextKeys = new HashMap<>();
  private final Deque<InternalRow> waiting = new ArrayDeque<>();

  EventNormalizer(
      Iterator<QueryEvent> events,
      Folding folding,
      UserHasher hasher,
      CatalogCodes codes,
      int task,
      StatsSink sink) {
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
    if (waiting.isEmpty()) {
      stats.finishDay();
      sink.accept(task, stats);
    }
    return waiting.poll();
  }

  /** Returns the row of the search, if it is counted, and leaves the event's other rows waiting. */
  private @Nullable InternalRow normalize(QueryEvent event) {
    Folded query = fold(event.text());
    String context = contextKey(event.context());
    Exclusion excluded = event.results() == 0 ? Exclusion.NO_RESULTS : query.excluded();
    boolean isSearch = event.count() > 0;
    stats.addTime(event.time());
    if (isSearch) {
      stats.add(event, context.isEmpty() ? null : event.context(), excluded);
    }
    if (query.excluded() == null && event.pick() != null) {
      waiting.add(row(EventKind.PICK, "", query.spelled(event.pick().toString()), "", event, 1));
    } else if (query.excluded() == null && event.results() == 0 && isSearch) {
      waiting.add(row(EventKind.NO_RESULTS, "", query, "", event, event.count()));
    }
    String category = excluded == null && isSearch ? event.category() : null;
    if (category != null && fold(category).excluded() == null) {
      String target = CategoryNames.key(category);
      waiting.add(
          row(EventKind.CATEGORY, "", query.spelled(category), target, event, event.count()));
    }
    long clicks =
        event.clicks() == QueryEvent.UNKNOWN
            ? event.count()
            : Math.min(event.clicks(), Math.max(1, event.count()));
    String item = event.item();
    if (item != null && clicks > 0) {
      Folded id = new Folded(item, item, null, UTF8String.fromString(item), null);
      waiting.add(row(EventKind.ITEM, context, id, "", event, clicks));
      if (excluded == null) {
        waiting.add(row(EventKind.CLICK, "", query.spelled(query.key()), item, event, clicks));
      }
    }
    return isSearch && excluded == null
        ? row(EventKind.SEARCH, context, query, "", event, event.count())
        : null;
  }

  private InternalRow row(
      EventKind kind, String context, Folded text, String target, QueryEvent event, long searches) {
    String user = event.user();
    long person = user == null ? 0 : person(kind.subject(text.key(), target), user);
    long count = person < 0 ? 1 : searches;
    return new GenericInternalRow(
        new @Nullable Object[] {
          (byte) kind.code(),
          context.isEmpty() ? UTF8String.EMPTY_UTF8 : UTF8String.fromString(context),
          text.keyBytes(),
          target.isEmpty() ? null : UTF8String.fromString(target),
          text.spelling(),
          user == null ? null : person,
          event.time() == QueryEvent.NO_TIME ? null : event.time(),
          count,
          Math.max(0, Math.min(event.clicks(), count)),
          user != null && person < 0 ? hasher.mask((int) Utf8Hash.of(user), person) : null
        });
  }

  /**
   * One user has a different value under each query, so the counts alone cannot link one person's
   * queries.
   */
  private long person(String subject, String user) {
    return user.equals(QueryEvent.UNNAMED)
        ? QueryEvents.UNNAMED
        : hasher.keyed(Utf8Hash.of(subject + '\n' + user) | Long.MIN_VALUE);
  }

  private Folded fold(String text) {
    int slot = text.hashCode() & (RECENT_TEXTS - 1);
    Folded known = recent[slot];
    if (known == null || !known.text().equals(text)) {
      String key = folding.key(text);

      known =
          new Folded(
              text,
              key,
              key.equals(text) ? null : UTF8String.fromString(text),
              UTF8String.fromString(key),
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
