package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.ingest.EventKind;
import java.io.Serializable;
import java.util.Comparator;

/**
 * What one row of the counts is about. {@link EventKind} says what the key and target are.
 *
 * @param context the context's key; empty for the global list
 */
public record RowId(EventKind kind, String context, String key, String target)
    implements Serializable {
  static final Comparator<RowId> ORDER =
      Comparator.comparing(RowId::kind)
          .thenComparing(RowId::key)
          .thenComparing(RowId::context)
          .thenComparing(RowId::target);

  RowId in(String otherContext) {
    return context.equals(otherContext) ? this : new RowId(kind, otherContext, key, target);
  }
}
