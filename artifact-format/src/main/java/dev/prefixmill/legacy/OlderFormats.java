package dev.prefixmill.legacy;

import dev.prefixmill.shard.OlderWordIndex;
import dev.prefixmill.shard.TopKTable;
import dev.prefixmill.shard.pack.Sections;
import dev.prefixmill.shard.words.WordIndex;
import dev.prefixmill.suggest.compose.Completer;
import dev.prefixmill.suggest.compose.OlderCompleter;
import dev.prefixmill.suggest.compose.PhraseModel;
import dev.prefixmill.suggest.source.ItemFinder;

/** Provides the services through which the rest of the code reaches this package. */
public final class OlderFormats implements OlderWordIndex, OlderCompleter {
  @Override
  public WordIndex open(TopKTable table, Sections sections) {
    return new SignedWords(table, sections);
  }

  @Override
  public Completer create(PhraseModel phrases, ItemFinder items) {
    return new FormatTwoCompleter(phrases, items);
  }
}
