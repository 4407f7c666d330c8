package dev.prefixmill.text;

import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;

/**
 * The only copy of a {@link Blocklist}'s entries. Their = and stars become first bytes and flags,
 * so that a key can be walked through the trie, and are put back when an entry is asked for.
 */
record EntryTrie(ByteTrie trie) {
  // Keys have no control characters, so these two can prefix the special kinds of entry. They lie
  // between the trie's flags and its marks.
  static final char EXACT = 0x0E;
  static final char INSIDE_WORDS = 0x0F;

  static final int ENDS_ANYWHERE = 2;
  private static final int ENDS_WITH_WORD = 1;
  private static final int ENDS_WITH_STAR = 4;

  /** Takes entries in their {@link Blocklist#canonical} form. */
  static EntryTrie of(Stream<String> entries) {
    ByteTrieBuilder builder = new ByteTrieBuilder();
    entries.forEachOrdered(entry -> add(entry, builder));
    return new EntryTrie(builder.build());
  }

  boolean anyStartsWithStar() {
    return trie.child(trie.root(), (byte) INSIDE_WORDS) != ByteTrie.NONE
        || trie.child(trie.root(), (byte) '*') != ByteTrie.NONE;
  }

  String entry(int id) {
    return entry(trie.text(id), trie.flagsOf(id));
  }

  /** Gives each entry with its id. Of "word" and "word*" it gives the second, which covers both. */
  void forEach(ObjIntConsumer<String> visitor) {
    trie.forEach((id, text, flags) -> visitor.accept(entry(text, flags), id));
  }

  private static String entry(String text, int flags) {
    String entry = text.replace(EXACT, '=').replace(INSIDE_WORDS, '*');
    return (flags & ENDS_WITH_STAR) == 0 ? entry : entry + '*';
  }

  private static void add(String entry, ByteTrieBuilder builder) {
    if (entry.startsWith("=")) {
      builder.add(EXACT + entry.substring(1), ENDS_WITH_WORD);
      return;
    }
    String words = entry;
    int flags = endsInWord(words) ? ENDS_WITH_WORD : ENDS_ANYWHERE;
    if (words.endsWith("*") && !words.endsWith("**")) {
      words = words.substring(0, words.length() - 1);
      flags = ENDS_ANYWHERE | ENDS_WITH_STAR;
    }
    if (words.startsWith("*") && !words.startsWith("**")) {
      words = INSIDE_WORDS + words.substring(1);
    }
    builder.add(words, flags);
  }

  private static boolean endsInWord(String words) {
    int end = words.length();
    while (end > 0 && CharacterFolder.isMark(words.codePointBefore(end))) {
      end -= Character.charCount(words.codePointBefore(end));
    }
    return end > 0 && LiteralMatcher.isSpacedLetter(words.codePointBefore(end));
  }
}
