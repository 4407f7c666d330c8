package dev.prefixmill.suggest;

import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.text.MatchKind;
import dev.prefixmill.text.Utf8;
import org.jspecify.annotations.Nullable;

/**
 * One suggestion of an {@link LookupResult}, or a candidate for it. Its bytes lie in the answer's.
 */
final class ResultSlot {
  int keyStart;
  int keyEnd;

  /** The same as the key's if the key is what is shown. */
  int textStart;

  int textEnd;

  /** How many of the key's first bytes stand for the typed text. */
  int matched;

  double weight;
  MatchKind kind = MatchKind.PREFIX;
  boolean trending;
  boolean pinned;
  boolean inContext;

  /** Where it was read from, which spares decoding it again when a later stage meets it. */
  @Nullable TopKTable table;

  int entry;

  /** Slots of one run came from one cursor, so they are distinct. */
  int run;

  /** Whether it is known that no slot of its run hides it. */
  boolean withoutTwin;

  boolean hasSketch;
  int sketch;

  /** These seldom change, and storing a reference costs the collector's barrier. */
  void setSource(MatchKind kind, @Nullable TopKTable table) {
    if (this.kind != kind || this.table != table) {
      this.kind = kind;
      this.table = table;
    }
  }

  Candidate copy(byte[] bytes) {
    return new Candidate(
        Utf8.string(bytes, keyStart, keyEnd),
        Utf8.string(bytes, textStart, textEnd),
        weight,
        kind,
        matched,
        trending,
        pinned,
        inContext);
  }
}
