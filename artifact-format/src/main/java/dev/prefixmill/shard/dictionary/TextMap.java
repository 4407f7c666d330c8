package dev.prefixmill.shard.dictionary;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.function.BiConsumer;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.fst.FST;
import org.apache.lucene.util.fst.IntsRefFSTEnum;
import org.jspecify.annotations.Nullable;

/** A map from text to text, in an FST. It is thread-safe. */
public final class TextMap {
  public static final TextMap EMPTY = new TextMap(null);

  private final @Nullable FST<BytesRef> fst;
  private final RecentWalks<@Nullable String> recent;

  TextMap(@Nullable FST<BytesRef> fst) {
    this.fst = fst;
    recent = new RecentWalks<>(fst == null ? 0 : fst.numBytes(), this::walk);
  }

  public boolean isEmpty() {
    return fst == null;
  }

  public @Nullable String get(String key) {
    return fst == null ? null : recent.get(key);
  }

  private @Nullable String walk(String key) {
    if (fst == null) {
      return null;
    }
    try {
      FST.BytesReader in = fst.getBytesReader();
      FST.Arc<BytesRef> arc = fst.getFirstArc(new FST.Arc<>());
      BytesRef value = fst.outputs.getNoOutput();
      for (int i = 0; i < key.length(); i++) {
        if (fst.findTargetArc(key.charAt(i), arc, arc, in) == null) {
          return null;
        }
        value = fst.outputs.add(value, arc.output());
      }
      return arc.isFinal() ? fst.outputs.add(value, arc.nextFinalOutput()).utf8ToString() : null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Visits the entries in the order of their keys. */
  public void forEach(BiConsumer<String, String> visitor) {
    if (fst == null) {
      return;
    }
    try {
      IntsRefFSTEnum<BytesRef> entries = new IntsRefFSTEnum<>(fst);
      for (var entry = entries.next(); entry != null; entry = entries.next()) {
        visitor.accept(
            new String(entry.input.ints, entry.input.offset, entry.input.length),
            entry.output.utf8ToString());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
