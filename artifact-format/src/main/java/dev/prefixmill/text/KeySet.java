package dev.prefixmill.text;

import java.util.stream.Stream;

/** An immutable set of keys that takes little more of the heap than their bytes. */
public final class KeySet {
  private final ByteTrie trie;

  private KeySet(ByteTrie trie) {
    this.trie = trie;
  }

  /** Takes texts that have been {@linkplain Folding#key folded}. */
  public static KeySet of(Stream<String> keys) {
    ByteTrieBuilder builder = new ByteTrieBuilder();
    keys.forEachOrdered(key -> builder.add(key, 1));
    return new KeySet(builder.build());
  }

  public boolean contains(String key) {
    if (trie.isEmpty()) {
      return false;
    }
    byte[] bytes = Utf8.bytes(key);
    int node = trie.follow(trie.root(), bytes, 0, bytes.length);
    return node != ByteTrie.NONE && trie.flags(node) != 0;
  }

  public boolean anyStartsWith(String start) {
    byte[] bytes = Utf8.bytes(start);
    return !trie.isEmpty() && trie.follow(trie.root(), bytes, 0, bytes.length) != ByteTrie.NONE;
  }

  public long heapBytes() {
    return trie.size();
  }
}
