package dev.prefixmill.shard.search;

import dev.prefixmill.shard.lexicon.Range;

/** The entries of a table that may have one typed word: as their first word, or as a later one. */
final class WordEntries {
  final Range keys = new Range();
  final Range postings = new Range();

  int size() {
    return keys.size() + postings.size();
  }

  void set(WordEntries other) {
    keys.set(other.keys.from, other.keys.to, other.keys.state);
    postings.set(other.postings.from, other.postings.to, other.postings.state);
  }
}
