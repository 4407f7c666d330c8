package dev.prefixmill.shard.search;

import dev.prefixmill.shard.lexicon.EntryRange;

/**
 * The entries that may contain one typed word: a range of keys that start with it, and a range of
 * postings for its later occurrences.
 */
final class WordPostings {
  final EntryRange keys = new EntryRange();
  final EntryRange postings = new EntryRange();

  int size() {
    return keys.size() + postings.size();
  }

  void set(WordPostings other) {
    keys.set(other.keys.from, other.keys.to, other.keys.state);
    postings.set(other.postings.from, other.postings.to, other.postings.state);
  }
}
