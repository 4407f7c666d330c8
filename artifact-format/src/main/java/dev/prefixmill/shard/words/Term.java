package dev.prefixmill.shard.words;

import dev.prefixmill.text.Utf8;

/** A folded word to look for, or the start of one. */
public final class Term {
  public final String text;

  /** The text's UTF-8, with no spare bytes. */
  public final byte[] bytes;

  public final boolean isPrefix;

  public Term(String text, boolean isPrefix) {
    this.text = text;
    this.bytes = Utf8.bytes(text);
    this.isPrefix = isPrefix;
  }

  /**
   * Writes it as an index has it, where a space ends each word, and returns where it ends.
   *
   * @param out needs room for a key and eight spare bytes
   */
  public int writeTo(byte[] out, int at) {
    System.arraycopy(bytes, 0, out, at, bytes.length);
    out[at + bytes.length] = ' ';
    return at + bytes.length + (isPrefix ? 0 : 1);
  }
}
