package dev.prefixmill.job.aggregate;

import dev.prefixmill.job.runtime.LookaheadIterator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Adds up several streams of tallies that are each in order of {@link KeyHash}. It gives the whole
 * tallies of one hash at a time, which nearly always are the rows of one key.
 */
public final class TallyMerger extends LookaheadIterator<List<Tally>> {
  /** A stream that need not make the tallies of a hash which no other stream has. */
  public interface Source {
    /**
     * The hash of the next tally, or {@link KeyHash#END} if there is none.
     *
     * @param named the least hash that the sources before this one have. Tallies below it may be
     *     passed over
     */
    long peek(long named);

    Tally take();

    /** The source that passes over nothing. */
    static Source of(Iterator<Tally> tallies) {
      return new Source() {
        private @Nullable Tally next;

        @Override
        public long peek(long named) {
          next = next == null && tallies.hasNext() ? tallies.next() : next;
          return next == null ? KeyHash.END : next.hash();
        }

        @Override
        public Tally take() {
          Tally taken = Objects.requireNonNull(next);
          next = null;
          return taken;
        }
      };
    }
  }

  private final List<Source> sources;

  /** Only the last source may pass over tallies. */
  public TallyMerger(List<Source> sources) {
    this.sources = sources;
  }

  @Override
  protected @Nullable List<Tally> fetch() {
    long hash = KeyHash.END;
    for (Source source : sources) {
      hash = Math.min(hash, source.peek(hash));
    }
    if (hash == KeyHash.END) {
      return null;
    }
    List<Tally> parts = new ArrayList<>(2);
    for (Source source : sources) {
      while (source.peek(hash) == hash) {
        parts.add(source.take());
      }
    }
    return parts.size() == 1 ? parts : added(parts);
  }

  private static List<Tally> added(List<Tally> parts) {
    parts.sort(Comparator.comparing(Tally::id, RowId.ORDER));
    List<Tally> whole = new ArrayList<>(1);
    Tally last = null;
    for (Tally part : parts) {
      if (last != null && last.id().equals(part.id())) {
        last.addAll(part);
      } else {
        last = part;
        whole.add(part);
      }
    }
    return whole;
  }
}
