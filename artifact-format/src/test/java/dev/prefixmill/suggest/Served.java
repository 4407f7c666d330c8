package dev.prefixmill.suggest;

import dev.prefixmill.store.Layer;
import dev.prefixmill.store.Rules;
import dev.prefixmill.store.Store;
import dev.prefixmill.store.Version;
import dev.prefixmill.store.VersionBuilder;
import dev.prefixmill.suggest.index.SuggestIndex;
import dev.prefixmill.suggest.query.LookupRequest;
import dev.prefixmill.text.MatchKind;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;

/** A real store in a folder, published and opened for lookups. */
final class Served implements AutoCloseable {
  final SuggestIndex index;
  private final Version base;
  private final Version overlay;
  private final Lookup lookup = new Lookup();

  Served(Path folder, VersionBuilder base) {
    this(folder, base, null, Rules.NONE);
  }

  Served(Path folder, VersionBuilder base, VersionBuilder overlay, Rules rules) {
    Store store = Store.local(folder);
    this.base = store.open(Layer.BASE, base.publish(store, Layer.BASE).version());
    this.overlay =
        overlay == null
            ? null
            : store.open(Layer.OVERLAY, overlay.publish(store, Layer.OVERLAY).version());
    index = SuggestIndex.of(this.base, this.overlay, rules);
  }

  /** Queries in falling order of weight, none far above another. */
  static VersionBuilder ranked(String... texts) {
    VersionBuilder builder = new VersionBuilder();
    for (int i = 0; i < texts.length; i++) {
      builder.add(texts[i], 1000 - i);
    }
    return builder;
  }

  LookupResult answer(LookupRequest request) {
    return lookup.suggest(index, request, 0);
  }

  List<String> texts(String typed) {
    return texts(answer(LookupRequest.of(typed)));
  }

  List<String> texts(String typed, String kinds) {
    return texts(answer(new LookupRequest(typed, 10, MatchKind.parse(kinds), "")));
  }

  static List<String> texts(LookupResult answer) {
    return IntStream.range(0, answer.size()).mapToObj(answer::text).toList();
  }

  @Override
  public void close() {
    base.close();
    if (overlay != null) {
      overlay.close();
    }
  }
}
